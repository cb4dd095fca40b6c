package dev.goplex.setup;

import java.io.IOException;

/** Adds and removes one {@link Part} in the text of a client's file. It does no I/O. */
interface Section {
  boolean isIn(ConfigText config);

  ConfigText setUp(ConfigText config) throws IOException;

  /**
   * Removes the part. {@code earlier} is the file as setup found it, and empty if that is not
   * known.
   */
  ConfigText remove(ConfigText config, ConfigText earlier) throws IOException;
}
