package dev.goplex.harness;

import java.util.List;

/** Fetches modules with the user's own environment, since a sandbox has no network. */
public final class Downloads {
  private Downloads() {}

  /** Makes a writable copy of {@code MODULE@VERSION}. */
  public static void copy(Sandbox sandbox, String version, Folder target) {
    String found = download(sandbox).args("-json", version).run().orFail().stdout();
    String folder = Json.parse(found).required("Dir").asText();
    sandbox.command("cp", "-R", folder + "/.", target.root()).run().orFail();
    sandbox.command("chmod", "-R", "u+w", target.root()).run().orFail();
  }

  public static void requirementsOf(Folder module) {
    download(module).run().orFail();
  }

  private static Command download(Folder folder) {
    return new Command(List.of(), folder.root(), System.getenv(), child -> {})
        .args(Toolchain.go(), "mod", "download")
        .with("GOWORK", "off");
  }
}
