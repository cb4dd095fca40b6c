package dev.goplex.it;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import dev.goplex.it.RandomRepository.Module;
import java.util.List;
import java.util.stream.Stream;

/** Asks the go command whether modules compile, tests included. It links and runs nothing. */
final class GoJudge {
  /** This machine's GOOS, a GOARCH that is not its own, and whether it can compile cgo. */
  record Platforms(String system, String otherProcessor, boolean hasCgo) {
    static Platforms of(Sandbox sandbox) {
      List<String> values =
          sandbox
              .command(Toolchain.go(), "env", "GOOS", "GOARCH", "CGO_ENABLED")
              .run()
              .orFail()
              .stdout()
              .lines()
              .toList();
      return new Platforms(
          values.get(0),
          values.get(1).equals("arm64") ? "amd64" : "arm64",
          values.get(2).equals("1"));
    }
  }

  private final Folder top;
  private final Command clientBuild;
  private final List<Command> otherBuilds;

  /** Two more builds take in every file that {@link RandomPackages} writes. */
  GoJudge(Sandbox sandbox, Folder top, Platforms platforms, boolean clientHasCgo) {
    this.top = top;
    Command compile = sandbox.command(Toolchain.go(), "list", "-export", "-test", "./...");
    clientBuild = compile.with("CGO_ENABLED", clientHasCgo ? 1 : 0);
    otherBuilds =
        List.of(
            compile
                .with("GOOS", "windows")
                .with("GOARCH", platforms.otherProcessor)
                .with("CGO_ENABLED", 0),
            compile
                .with("GOFLAGS", "-tags=integration")
                .with("CGO_ENABLED", platforms.hasCgo ? 1 : 0));
  }

  /** What the go command says against the modules in the client's build; empty if nothing. */
  String errorsInClientBuild(List<Module> modules) {
    return errors(modules, clientBuild);
  }

  String errorsInAnyBuild(List<Module> modules) {
    return Stream.concat(Stream.of(clientBuild), otherBuilds.stream())
        .map(build -> errors(modules, build))
        .collect(joining());
  }

  private String errors(List<Module> modules, Command build) {
    return modules.parallelStream()
        .map(
            module -> {
              Command command = build.in(top.path(module.folder()));
              Command.Result result =
                  (module.inWork() ? command : command.with("GOWORK", "off")).run();
              return result.exitCode() == 0 ? "" : module.name() + ": " + result.stderr();
            })
        .collect(joining());
  }
}
