//@ fgj check
interface Named { String name(); }
interface Sized { int size(); }
interface Counted { count(); default twice() { return count() * 2; } }
class Words { public count() { return "many"; } }
class Essay extends Words implements Counted { }
class Tag implements Named { String name; public String name() { return name; } }
class Shelf {
  <T extends Named & Sized> String label(T item) { return item.name() + item.size(); }
  tag() { return label(new Tag("new")); }
}
