package dev.goplex.daemon;

import static java.util.Objects.requireNonNull;

import dev.goplex.engine.Engines;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.platform.WindowsLaunch;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.tools.Catalog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;

/** Prints and stores the list of tools, for a bridge that has no workspace and so no daemon. */
public final class CatalogMain {
  private CatalogMain() {}

  /** The arguments are the real path of gopls and, optionally, a toolset. */
  public static void main(String[] arguments) {
    NettySettings.apply();
    List<String> given = new ArrayList<>(WindowsLaunch.arguments(arguments, System.getenv()));
    given.add("full");
    Path gopls = Path.of(given.get(0));
    StateFolder state = StateFolder.of(System.getenv());
    Path file = state.catalog(Installation.running().generation(gopls));
    Path folder = requireNonNull(file.getParent());
    Loop loop = new Loop();
    Log log = new Log(folder.resolve("catalog.log"), false);
    Engines engines = new Engines(loop, log, gopls, folder, () -> false);
    Catalog catalog = new Catalog(loop, engines, file);
    BuildEnvironment build = BuildEnvironment.of(System.getenv());
    int status = 0;
    try {
      System.out.writeBytes(
          loop.await(() -> catalog.get(build, message -> {})).ofToolset(given.get(1)).json());
      System.out.flush();
    } catch (CompletionException e) {
      System.err.println(log.explain(e));
      status = 1;
    }
    loop.await(() -> engines.close("its tools are listed"));
    System.exit(status);
  }
}
