package dev.goplex.watch;

import dev.goplex.loop.Loop;
import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's one {@link WatchService}, and the thread that delivers its events to each tree's
 * {@link PendingEvents}.
 */
final class FileEvents {
  private static final long FLUSH_SECONDS = 10;

  /** One tree's watch on one folder. Trees that overlap share the {@link WatchKey}. */
  record Watch(WatchKey key, Path folder, PendingEvents pendingEvents) {}

  private final WatchService service;
  private final Path cookieFolder;
  private final String cookiePrefix = ProcessHandle.current().pid() + "-";
  private final Map<WatchKey, List<Watch>> watches = new HashMap<>();
  private final Map<String, CompletableFuture<Void>> cookies = new HashMap<>();
  private @Nullable WatchKey cookieKey;
  private long lastCookie;

  /**
   * The events of all changes that finished before this {@link System#nanoTime} have been
   * delivered.
   */
  private final AtomicLong flushedUntil = new AtomicLong(System.nanoTime());

  FileEvents(Path cookieFolder) throws IOException {
    this.service = FileSystems.getDefault().newWatchService();
    this.cookieFolder = cookieFolder;
    Loop.threads("file-events").newThread(this::deliverUntilClosed).start();
  }

  synchronized Watch watch(Path folder, PendingEvents pendingEvents) throws IOException {
    WatchKey key =
        folder.register(
            service,
            StandardWatchEventKinds.ENTRY_CREATE,
            StandardWatchEventKinds.ENTRY_DELETE,
            StandardWatchEventKinds.ENTRY_MODIFY);
    Watch watch = new Watch(key, folder, pendingEvents);
    watches.computeIfAbsent(key, first -> new ArrayList<>(1)).add(watch);
    return watch;
  }

  synchronized void cancel(Watch watch) {
    List<Watch> sharers = watches.get(watch.key);
    if (sharers != null && sharers.remove(watch) && sharers.isEmpty()) {
      watches.remove(watch.key);
      watch.key.cancel();
    }
  }

  /**
   * Returns when the events of all changes that finished before a moment have been delivered. It
   * creates a cookie file and waits for that file's event: the kernel queues events in order, so
   * earlier changes come first.
   */
  void flush(long moment) throws IOException {
    if (flushedUntil.get() > moment) {
      return;
    }
    long begun = System.nanoTime();
    CompletableFuture<Void> seen = new CompletableFuture<>();
    String name = expectCookie(seen);
    try {
      Files.delete(Files.createFile(cookieFolder.resolve(name)));
      seen.get(FLUSH_SECONDS, TimeUnit.SECONDS);
      flushedUntil.accumulateAndGet(begun, Math::max);
    } catch (IOException | InterruptedException | ExecutionException | TimeoutException e) {
      giveUpCookie(name);
      throw new IOException("no file event for a cookie in " + cookieFolder, e);
    }
  }

  private synchronized String expectCookie(CompletableFuture<Void> seen) throws IOException {
    if (cookieKey == null || !cookieKey.isValid()) {
      cookieKey =
          PrivateFiles.createFolder(cookieFolder)
              .register(service, StandardWatchEventKinds.ENTRY_CREATE);
    }
    String name = cookiePrefix + ++lastCookie;
    cookies.put(name, seen);
    return name;
  }

  /**
   * Gives up waiting for a cookie. The cookie folder may have been moved or replaced, so the next
   * flush registers it again.
   */
  private synchronized void giveUpCookie(String name) {
    cookies.remove(name);
    if (cookieKey != null) {
      cookieKey.cancel();
    }
  }

  /** Frees the kernel's watches, and ends the thread. */
  void close() throws IOException {
    service.close();
  }

  private void deliverUntilClosed() {
    try {
      while (true) {
        drain(service.take());
      }
    } catch (ClosedWatchServiceException closed) {
      // No more events will come.
    } catch (InterruptedException exiting) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void drain(WatchKey first) {
    List<CompletableFuture<Void>> seen = new ArrayList<>();
    deliver(first, seen);
    // A key that has events from before a cookie can be queued behind the cookie's key. No key is
    // queued twice, so this many polls reach all such keys, even if events keep coming.
    int polls = seen.isEmpty() ? 0 : watches.size() + 1;
    while (polls-- > 0) {
      WatchKey key = service.poll();
      if (key == null) {
        break;
      }
      int before = seen.size();
      deliver(key, seen);
      polls = seen.size() > before ? watches.size() + 1 : polls;
    }
    seen.forEach(cookie -> cookie.complete(null));
  }

  private void deliver(WatchKey key, List<CompletableFuture<Void>> seen) {
    for (WatchEvent<?> event : key.pollEvents()) {
      Path name = event.context() instanceof Path path ? path : null;
      if (key.equals(cookieKey) && name == null) {
        // The kernel's queue overflowed, and may have dropped the cookies with the rest.
        watches
            .values()
            .forEach(sharers -> sharers.forEach(watch -> watch.pendingEvents.lostEverything()));
        seen.addAll(cookies.values());
        cookies.clear();
      } else if (key.equals(cookieKey) && cookies.containsKey(String.valueOf(name))) {
        seen.add(cookies.remove(String.valueOf(name)));
      }
      for (Watch watch : watches.getOrDefault(key, List.of())) {
        if (name == null) {
          watch.pendingEvents.overflowed(watch.folder);
        } else {
          watch.pendingEvents.named(watch.folder.resolve(name));
        }
      }
    }
    key.reset();
  }
}
