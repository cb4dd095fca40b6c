package dev.goplex.daemon;

/**
 * Fits Netty to one thread and a small heap. It reads these once, so they are set before its first
 * use.
 */
final class NettySettings {
  private NettySettings() {}

  static void apply() {
    System.setProperty("io.netty.allocator.type", "unpooled");
    System.setProperty("io.netty.noPreferDirect", "true");
    System.setProperty("io.netty.noUnsafe", "true");
    System.setProperty("io.netty.jfr.enabled", "false");
    System.setProperty("io.netty.leakDetection.level", "disabled");
    System.setProperty("io.netty.recycler.maxCapacityPerThread", "0");
    // Otherwise it lists the network interfaces to make up an id for its channels.
    System.setProperty("io.netty.machineId", "00:00:00:00:00:01");
    System.setProperty("io.netty.processId", "1");
  }
}
