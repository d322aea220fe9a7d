// No space stands before the type parameters.
//@ fgj strip
class Same { static<T> T id(T x) { return x; } public<T>T pick(final T x) { return x; } }
