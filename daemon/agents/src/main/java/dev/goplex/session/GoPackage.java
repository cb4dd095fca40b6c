package dev.goplex.session;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A package as the go command lists it, with the names of its files.
 *
 * @param own whether it belongs to the workspace's modules
 * @param excluded the files that build constraints leave out
 */
public record GoPackage(
    String path,
    String name,
    Path folder,
    boolean own,
    List<String> sources,
    List<String> tests,
    List<String> excluded) {
  /** The files that gopls loads: a dependency's tests are not among them. */
  public List<Path> files() {
    return Stream.concat(sources.stream(), own ? tests.stream() : Stream.of())
        .map(folder::resolve)
        .toList();
  }

  public boolean isStandard() {
    return !own && !path.split("/", 2)[0].contains(".");
  }
}
