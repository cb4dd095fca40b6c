package dev.goplex.daemon;

/**
 * Configures Netty for one thread and a small heap. Netty reads these properties once, so they must
 * be set before its first use.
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
