package dev.goplex.setup;

import java.io.IOException;

/** One part's text in a client's file. It touches no file. */
interface Section {
  boolean isIn(ConfigText config);

  ConfigText setUp(ConfigText config) throws IOException;

  /**
   * Takes it out. {@code earlier} is the file as setup found it, and empty if that is not known.
   */
  ConfigText remove(ConfigText config, ConfigText earlier) throws IOException;
}
