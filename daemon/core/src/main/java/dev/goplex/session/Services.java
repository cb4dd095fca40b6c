package dev.goplex.session;

import dev.goplex.engine.Engines;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Watchers;

/** The daemon-wide services that every session uses. */
public record Services(Loop loop, Log log, Engines engines, Watchers watchers) {}
