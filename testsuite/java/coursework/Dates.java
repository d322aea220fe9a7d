class Date {
  int year; int month; int day;

  Date(int day, int month, int year) {
    this.year = year; this.month = month; this.day = day;
  }

  static boolean isLeap(int y) {
    return y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
  }

  int daysInMonth() {
    if (month == 2) {
      if (isLeap(year)) {
        return 29;
      }
      return 28;
    }
    if (month == 4 || month == 6 || month == 9 || month == 11) return 30;
    return 31;
  }

  Date next() {
    if (day >= daysInMonth()) {
      if (month == 12) {
        return new Date(1, 1, year + 1);
      } else if (month < 12) {
        return new Date(1, month + 1, year);
      }
    }
    return new Date(day + 1, month, year);
  }

  boolean before(Date o) {
    if (year != o.year) { return year < o.year; }
    if (month != o.month) { return month < o.month; }
    return day < o.day;
  }

  private String pad(int n) { return (n < 10 ? "0" : "") + n; }

  public String toString() { return year + "-" + pad(month) + "-" + pad(day); }
}

class Main {
  static String result() {
    return new Date(28, 2, 2024).next().next().toString();
  }
}
