// Nothing names `String`, and there is no literal.
class Voice { shout(text) { return text.toUpperCase(); } }
