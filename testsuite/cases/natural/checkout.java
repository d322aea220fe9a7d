// A shop's checkout, with pricing rules that are combined as values.
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

interface Seq<T> {
  fold(start, step);

  default plus(item) {
    return new More<>(item, this);
  }

  default count() {
    return fold(0, (total, item) -> total + 1);
  }

  default sum(measure) {
    return fold(0.0, (total, item) -> total + measure.apply(item));
  }

  default where(wanted) {
    return fold(Seq.none(), (kept, item) -> wanted.test(item) ? kept.plus(item) : kept);
  }

  static none() {
    return new Done<>();
  }
}

class Done<T> implements Seq<T> {
  public fold(start, step) {
    return start;
  }
}

class More<T> implements Seq<T> {
  private final T last;
  private final Seq<T> earlier;

  More(T last, Seq<T> earlier) {
    this.last = last;
    this.earlier = earlier;
  }

  public fold(start, step) {
    return step.apply(earlier.fold(start, step), last);
  }
}

abstract class Article {
  final String name;

  Article(String name) {
    this.name = name;
  }

  abstract price();

  taxRate() {
    return 0.25;
  }

  gross() {
    return price() * (1 + taxRate());
  }

  isDearerThan(other) {
    return gross() > other.gross();
  }
}

class Tool extends Article {
  final double cost;

  Tool(String name, double cost) {
    super(name);
    this.cost = cost;
  }

  price() {
    return cost;
  }
}

class Fruit extends Article {
  final double perKilo;
  final int grams;

  Fruit(String name, double perKilo, int grams) {
    super(name);
    this.perKilo = perKilo;
    this.grams = grams;
  }

  price() {
    return perKilo * grams / 1000;
  }

  taxRate() {
    return 0.0;
  }

  heavier(extra) {
    return new Fruit(name, perKilo, grams + extra);
  }
}

class Basket {
  final Seq<Article> articles;

  Basket(Seq<Article> articles) {
    this.articles = articles;
  }

  with(article) {
    return new Basket(articles.plus(article));
  }

  total() {
    return articles.sum(article -> article.gross());
  }

  only(wanted) {
    return new Basket(articles.where(wanted));
  }

  dearest(fallback) {
    return articles.fold(fallback, (best, article) -> article.isDearerThan(best) ? article : best);
  }
}

interface Offer {
  saving(basket);

  default and(other) {
    return basket -> saving(basket) + other.saving(basket);
  }

  default atMost(limit) {
    return basket -> Math.min(saving(basket), limit);
  }

  default when(condition) {
    return basket -> condition.holds(basket) ? saving(basket) : 0.0;
  }
}

interface Condition<T> {
  holds(value);
}

class Main {
  static percent(rate) {
    return basket -> basket.total() * rate / 100;
  }

  static onFruit(offer) {
    return basket -> offer.saving(basket.only(article -> article instanceof Fruit));
  }

  static atLeast(count) {
    return basket -> basket.articles.count() >= count;
  }

  static receipt(basket, offer) {
    var saving = offer.saving(basket);
    if (saving == 0.0) {
      return "pay " + basket.total();
    }
    return "pay " + (basket.total() - saving) + ", saved " + saving;
  }

  static result() {
    var saw = new Tool("saw", 16.0);
    var basket = new Basket(Seq.none()).with(saw).with(new Fruit("plums", 4.0, 500).heavier(500));
    var offer = onFruit(percent(50.0)).and(percent(25.0).atMost(5.0)).when(atLeast(2));
    return receipt(basket, offer) + "; " + basket.dearest(saw).name;
  }
}

Main.result()
//@ value "pay 17.0, saved 7.0; saw"
