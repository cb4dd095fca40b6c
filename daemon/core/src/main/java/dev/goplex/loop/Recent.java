package dev.goplex.loop;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The most recent items of a series, for the status page. Any thread may use it. */
public final class Recent<T> {
  private static final int KEPT = 50;

  private final Deque<T> items = new ArrayDeque<>();

  public synchronized void add(T item) {
    if (items.size() == KEPT) {
      items.removeLast();
    }
    items.addFirst(item);
  }

  public synchronized List<T> newestFirst() {
    return List.copyOf(items);
  }
}
