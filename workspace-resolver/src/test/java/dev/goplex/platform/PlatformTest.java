package dev.goplex.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class PlatformTest {
  @Test
  void theSwitchTurnsOffOnlyLinux() {
    assertThat(Platform.of("Linux", null)).isEqualTo(Platform.LINUX);
    assertThat(Platform.of("Linux", "generic")).isEqualTo(Platform.GENERIC);
    assertThat(Platform.of("FreeBSD", null)).isEqualTo(Platform.GENERIC);
    assertThat(Platform.of("Mac OS X", "generic")).isEqualTo(Platform.MAC);
    assertThat(Platform.of("Windows 11", "generic")).isEqualTo(Platform.WINDOWS);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyLinuxReadsProc() {
    assertThat(Platform.LINUX.proc("self")).isDirectory();
    assertThat(Platform.LINUX.proc("no-such-file")).isNull();
    assertThat(Platform.GENERIC.proc("self")).isNull();
  }

  @Test
  void onWindowsHomeFallsBackToTheProfile() {
    Map<String, String> profile = Map.of("USERPROFILE", "C:\\Users\\u");

    assertThat(Platform.WINDOWS.home(profile)).isEqualTo("C:\\Users\\u");
    assertThat(Platform.WINDOWS.home(Map.of("HOME", "D:\\h", "USERPROFILE", "C:\\u")))
        .isEqualTo("D:\\h");
    assertThat(Platform.MAC.home(profile)).isEmpty();
  }
}
