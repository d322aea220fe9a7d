class Account {
  private final String owner;
  private final double balance;

  public Account(String owner, double balance) {
    if (balance < 0) {
      throw new IllegalArgumentException("negative balance: " + balance);
    }
    this.owner = owner;
    this.balance = balance;
  }

  public String getOwner() {
    return owner;
  }

  public double getBalance() {
    return balance;
  }

  public Account deposit(double amount) {
    return new Account(owner, balance + amount);
  }

  public Account withdraw(double amount) throws IllegalStateException {
    if (amount > balance) {
      throw new IllegalStateException("Insufficient funds");
    }
    return new Account(owner, balance - amount);
  }

  public boolean isRicherThan(Account other) {
    return getBalance() > other.getBalance();
  }
}

class Savings extends Account {
  private final double rate;

  public Savings(String owner, double balance, double rate) {
    super(owner, balance);
    this.rate = rate / 100;
  }

  public double after(int years) {
    return getBalance() * Math.pow(1 + rate, years);
  }
}

class Main {
  static String result() {
    Savings s = new Savings("Ada", 100.0, 50.0);
    return s.getOwner() + s.after(2) + " " + s.deposit(10.0).withdraw(0.5).getBalance();
  }
}
