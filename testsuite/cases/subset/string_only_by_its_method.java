// Nothing names `String`, and there is no literal.
//@ signature Voice.shout: (String) -> String
class Voice { shout(text) { return text.toUpperCase(); } }
