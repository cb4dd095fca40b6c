package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.doctor.Doctor;
import dev.goplex.doctor.Finding;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex doctor}. */
@Command(name = "doctor", description = "Check the installation, the project and the clients.")
final class DoctorCommand implements Callable<Integer> {
  private static final String INDENT = " ".repeat(22);

  @Option(
      names = {"-json", "--json"},
      description = "Print JSON.")
  boolean json;

  @Option(
      names = {"-self-test", "--self-test"},
      description = "Try sharing, freshness, recovery, a rename and a hook in a scratch module.")
  boolean selfTest;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path start = flags.dir == null ? Path.of("").toAbsolutePath() : flags.dir;
    if (!Files.isDirectory(start)) {
      throw new IOException(start + " is not a folder");
    }
    List<Finding> findings = new ArrayList<>();
    Consumer<Finding> printer =
        finding -> {
          findings.add(finding);
          if (!json) {
            System.out.println(Terminal.lines(describe(finding)));
          }
        };
    Doctor doctor = new Doctor(System.getenv(), flags.connector(), RealPaths.of(start), printer);
    if (selfTest) {
      doctor.selfTest();
    } else {
      doctor.examine();
    }
    boolean fine = findings.stream().noneMatch(each -> each.status() == Finding.Status.FAIL);
    if (json) {
      Object report =
          PlainJson.of("ok", fine, "checks", findings.stream().map(DoctorCommand::asJson).toList());
      System.out.println(Terminal.line(new String(PlainJson.bytes(report), UTF_8)));
    }
    return fine ? 0 : 1;
  }

  private static String describe(Finding finding) {
    String text =
        finding.detail() + (finding.remedy().isEmpty() ? "" : "\nremedy: " + finding.remedy());
    return "%-6s%-16s%s"
        .formatted(status(finding), finding.check(), text.replace("\n", "\n" + INDENT));
  }

  private static Map<String, Object> asJson(Finding finding) {
    return PlainJson.of(
        "name",
        finding.check(),
        "status",
        status(finding),
        "detail",
        finding.detail(),
        "remedy",
        finding.remedy());
  }

  private static String status(Finding finding) {
    return finding.status().name().toLowerCase(Locale.ROOT);
  }
}
