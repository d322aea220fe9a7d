interface Map<V> {
    V get(String key);

    boolean has(String key);

    default Map<V> put(String key, V value) { return new Entry<V>(key, value, this); }

    default V getOr(String key, V fallback) {
        if (has(key)) { return get(key); } else { return fallback; }
    }
}

class Empty<V> implements Map<V> {
    public V get(String key) { throw new IllegalArgumentException("no key " + key); }

    public boolean has(String key) { return false; }
}

class Entry<V> implements Map<V> {
    final String key;
    final V value;
    final Map<V> next;

    Entry(final String key, final V value, final Map<V> next) {
        this.key = key;
        this.value = value;
        this.next = next;
    }

    public V get(final String key) { return this.key.equals(key) ? value : next.get(key); }

    public boolean has(final String key) { return key.equals(this.key) || next.has(key); }
}

class Main {
    static Map<Integer> tally(Map<Integer> counts, String word) {
        return counts.put(word, counts.getOr(word, 0) + 1);
    }

    static String result() {
        Map<Integer> counts = tally(tally(tally(new Empty<>(), "a"), "b"), "a");
        return "a=" + counts.get("a");
    }
}
