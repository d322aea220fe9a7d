class Text {
    public static String reverse(String s) {
        if (s.isEmpty()) {
            return s;
        }
        return reverse(s.substring(1)) + s.substring(0, 1);
    }

    public static boolean isPalindrome(String s) {
        String lower = s.toLowerCase();
        return lower.equals(reverse(lower));
    }

    public static int count(String text, String part) {
        int at = text.indexOf(part);
        if (at == -1) {
            return 0;
        }
        return 1 + count(text.substring(at + part.length()), part);
    }

    public static String repeat(String s, int times) {
        return times <= 0 ? "" : s + repeat(s, times - 1);
    }

    public static String capitalize(String word) {
        if (word.length() == 0) return word;
        return word.substring(0, 1).toUpperCase().concat(word.substring(1));
    }

    public static String greet(String name) {
        return "Hello, " + name + "!";
    }

    public static String first(String a, String b) {
        return a.compareTo(b) <= 0 ? a : b;
    }

    public static int twice(String digits) {
        return 2 * Integer.parseInt(digits);
    }
}

class Main {
    static String result() {
        return Text.capitalize(Text.reverse("drawer")) + Text.isPalindrome("Anna")
            + Text.count("banana", "an") + Text.repeat("ab", 2) + Text.twice("21");
    }
}
