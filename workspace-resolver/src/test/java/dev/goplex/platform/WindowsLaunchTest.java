package dev.goplex.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WindowsLaunchTest {
  private static final Path BIN = Path.of("my tools & more", "bin");
  private static final List<String> AWKWARD = List.of("C:\\a & b\\", "%PATH% !x! ^(é)");

  @Test
  void noPathIsOnTheCommandLine() {
    ProcessBuilder launch = WindowsLaunch.detached(WindowsLaunch.of(BIN, "daemon", AWKWARD));

    assertThat(launch.directory()).isEqualTo(BIN.toFile());
    assertThat(String.join("|", launch.command()))
        .endsWith(
            "cmd.exe|/d|/c|start||/b|cmd.exe|/d|/c|.\\goplex.cmd|daemon|--arguments-in-environment");
  }

  @Test
  void argumentsArriveAsTheyWere() {
    ProcessBuilder launch = WindowsLaunch.of(BIN, "locate", AWKWARD);
    String[] given = launch.command().stream().skip(4).toArray(String[]::new);

    assertThat(WindowsLaunch.arguments(given, launch.environment()))
        .containsExactly("locate", AWKWARD.get(0), AWKWARD.get(1));
  }

  @Test
  void inheritedArgumentsAreNotUsedUnasked() {
    Map<String, String> inherited = WindowsLaunch.of(BIN, "daemon", AWKWARD).environment();

    assertThat(WindowsLaunch.arguments(new String[] {"status"}, inherited))
        .containsExactly("status");
  }
}
