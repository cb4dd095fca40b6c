package dev.goplex.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Unchecked;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The module {@code ex.test/dep}, in a proxy and a vulnerability database that are folders. */
final class VulnerableDependency {
  static final String ID = "GO-2020-0001";
  private static final String MOD = "module ex.test/dep\n\ngo 1.22\n";

  private VulnerableDependency() {}

  /** Makes a module call the vulnerable function of v1.0.0, which v1.1.0 mends. */
  static void addTo(GoModule go, Sandbox sandbox) {
    Folder versions = sandbox.folder("proxy/ex.test/dep/@v");
    versions.write("list", "v1.0.0\nv1.1.0\n");
    List.of("v1.0.0", "v1.1.0").forEach(version -> publish(versions, version));
    Folder database = sandbox.folder("vulndb");
    database.write("index/db.json", "{\"modified\":\"2020-01-01T00:00:00Z\"}");
    database.write(
        "index/modules.json",
        """
        [{"path":"ex.test/dep","vulns":[{"id":"%s","modified":"2020-01-01T00:00:00Z","fixed":"1.1.0"}]}]
        """
            .formatted(ID));
    database.write(
        "ID/" + ID + ".json",
        """
        {"id":"%s","modified":"2020-01-01T00:00:00Z","details":"Bad is bad.",
         "affected":[{"package":{"name":"ex.test/dep","ecosystem":"Go"},
           "ranges":[{"type":"SEMVER","events":[{"introduced":"0"},{"fixed":"1.1.0"}]}],
           "ecosystem_specific":{"imports":[{"path":"ex.test/dep","symbols":["Bad"]}]}}]}
        """
            .formatted(ID));
    sandbox.set("GOPROXY", Lsp.uri(sandbox.path("proxy")));
    sandbox.set("GOVULNDB", Lsp.uri(database.root()));
    sandbox.set("GOMODCACHE", sandbox.path("modcache"));
    sandbox.set("GOFLAGS", "-modcacherw");
    sandbox.set("GOSUMDB", "off");
    go.write("a/uses.go", "package a\n\nimport \"ex.test/dep\"\n\nfunc Uses() { dep.Bad() }\n");
    go.go("get", "ex.test/dep@v1.0.0").orFail();
    go.go("mod", "tidy").orFail();
  }

  private static void publish(Folder versions, String version) {
    versions.write(version + ".info", Json.object("Version", version).toString());
    versions.write(version + ".mod", MOD);
    Unchecked.run(
        () -> {
          try (ZipOutputStream zip =
              new ZipOutputStream(Files.newOutputStream(versions.path(version + ".zip")))) {
            zip.putNextEntry(new ZipEntry("ex.test/dep@" + version + "/go.mod"));
            zip.write(MOD.getBytes(UTF_8));
            zip.putNextEntry(new ZipEntry("ex.test/dep@" + version + "/dep.go"));
            zip.write("package dep\n\nfunc Bad() {}\n".getBytes(UTF_8));
          }
        });
  }
}
