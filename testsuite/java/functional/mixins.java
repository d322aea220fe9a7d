// A shop whose goods play the roles Named, Sized and Priced in different combinations.
import java.util.function.Function;

interface Named {
  String name();

  default String label() {
    return name();
  }
}

interface Sized {
  int size();

  default boolean fits(int room) {
    return size() <= room;
  }
}

interface Priced {
  int price();

  default String label() {
    return "$" + price();
  }
}

interface Product extends Named, Priced {
  @Override
  default String label() {
    return name() + "@" + price();
  }
}

interface Parcel extends Named, Sized {
  @Override
  default boolean fits(int room) {
    return size() + 1 <= room;
  }
}

abstract class Entry {
  private final String title;

  Entry(String title) {
    this.title = title;
  }

  public final String name() {
    return title;
  }
}

final class Book extends Entry implements Product, Parcel {
  private final int pages;

  Book(String title, int pages) {
    super(title);
    this.pages = pages;
  }

  public int size() {
    return pages / 100;
  }

  public int price() {
    return 5 + pages / 20;
  }
}

final class Letter extends Entry implements Parcel {
  Letter(String title) {
    super(title);
  }

  public int size() {
    return 1;
  }
}

final class Cable implements Sized, Priced {
  private final int metres;

  Cable(int metres) {
    this.metres = metres;
  }

  public int size() {
    return metres;
  }

  public int price() {
    return 2 * metres;
  }
}

final class Bundle<A extends Named & Sized, B extends Sized & Priced> implements Product, Sized {
  final A gift;
  final B item;

  Bundle(A gift, B item) {
    this.gift = gift;
    this.item = item;
  }

  public String name() {
    return "with-" + gift.name();
  }

  public int size() {
    return gift.size() + item.size();
  }

  public int price() {
    return item.price() + 1;
  }

  @Override
  public String label() {
    return gift.label() + "+" + item.label();
  }
}

final class Shop {
  private Shop() {
  }

  static <T extends Named & Sized> String describe(T thing) {
    return thing.name() + ":" + thing.size();
  }

  static <T extends Sized & Priced> int shipped(T thing) {
    return thing.price() + (thing.fits(4) ? 0 : thing.size());
  }

  static <T extends Product & Sized> String invoice(T thing) {
    return describe(thing) + "=" + shipped(thing);
  }

  static <T extends Sized> T larger(T first, T second) {
    return first.size() >= second.size() ? first : second;
  }

  static <A extends Sized & Priced, B extends Sized & Priced, R> R better(
      A first, B second, Function<Priced, R> report) {
    boolean cheaper = first.price() * second.size() < second.price() * first.size();
    return report.apply(cheaper ? first : second);
  }

  static String tag(Named thing) {
    return thing instanceof Priced ? "$" + ((Priced) thing).price() : "free";
  }

  static Sized pick(boolean reading, Book book, Cable cable) {
    return reading ? book : cable;
  }
}

class Main {
  static String result() {
    Book book = new Book("atlas", 400);
    Letter card = new Letter("card");
    Cable cable = new Cable(4);
    Bundle<Letter, Cable> bundle = new Bundle<>(card, cable);
    Priced paid = book.fits(4) ? book : cable;
    Sized packed = card.fits(2) ? book : cable;
    Product voucher = new Book("guide", 60);
    Priced fee = () -> paid.price() / packed.size();
    Named owner = () -> bundle.gift.name().toUpperCase();
    return Shop.invoice(book) + " " + Shop.invoice(bundle) + " " + Shop.shipped(cable)
        + " " + Shop.describe(card.fits(2) ? card : book) + " " + Shop.larger(card, cable).size()
        + " " + Shop.better(book, cable, best -> best.label())
        + " " + bundle.label() + " " + voucher.label() + " " + fee.label() + " " + owner.label()
        + " " + Shop.tag(card) + Shop.tag(book) + " " + Shop.pick(true, book, cable).fits(5);
  }
}
