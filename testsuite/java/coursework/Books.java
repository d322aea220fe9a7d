// to represent an author
class Author {
  String name;
  int yob;

  Author(String name, int yob) {
    this.name = name;
    this.yob = yob;
  }

  // is this the same author as that one?
  boolean sameAuthor(Author that) {
    return this.name.equals(that.name) && this.yob == that.yob;
  }

  boolean bornBefore(int year) {
    return this.yob < year;
  }
}

// to represent a book in a bookstore
class Book {
  String title;
  Author author;
  int price;

  Book(String title, Author author, int price) {
    this.title = title;
    this.author = author;
    this.price = price;
  }

  // the price after the given discount, in percent
  int salePrice(int discount) {
    return this.price - (this.price * discount) / 100;
  }

  boolean sameAuthor(Book that) {
    return this.author.sameAuthor(that.author);
  }

  boolean writtenBy(String name) {
    return this.author.name.equals(name);
  }

  Book reducePrice() {
    return new Book(this.title, this.author, this.salePrice(20));
  }

  Book cheaper(Book that) {
    if (this.price <= that.price) { return this; }
    else { return that; }
  }
}

class Main {
  static String result() {
    Book b = new Book("Emma", new Author("Austen", 1775), 50);
    return b.reducePrice().price + " " + b.sameAuthor(b);
  }
}
