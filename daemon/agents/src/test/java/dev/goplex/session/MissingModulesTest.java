package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MissingModulesTest {
  private static final String NOT_CACHED = "module lookup disabled by GOPROXY=off";

  @TempDir Path cache;

  @Test
  void aDownloadByAnyoneCounts() throws IOException {
    Instant began = Instant.now().minusSeconds(3600);
    assertThat(mayHaveCome(NOT_CACHED, began)).isFalse();

    Files.createDirectories(cache.resolve("cache/download/ex.test/other/@v"));
    assertThat(mayHaveCome(NOT_CACHED, began)).isFalse();
    assertThat(mayHaveCome("ex.test/other@v1.0.0: " + NOT_CACHED, began)).isTrue();

    Files.createDirectories(cache.resolve("cache/download/ex.test/!dep/@v"));
    assertThat(mayHaveCome(NOT_CACHED, began)).isTrue();
    assertThat(mayHaveCome("no required module provides package", began)).isFalse();
  }

  @Test
  void aFailedDownloadIsTriedAgainAfterAWhile() throws IOException {
    assertThat(mayHaveCome("dial tcp: no route to host", Instant.now())).isFalse();
    assertThat(mayHaveCome("dial tcp: no route to host", Instant.now().minusSeconds(60))).isTrue();
  }

  private boolean mayHaveCome(String error, Instant began) throws IOException {
    Packages listing = new Packages(true);
    JsonNode listed =
        Json.object(
            "ImportPath",
            "ex.test/Dep/sub",
            "DepOnly",
            true,
            "Error",
            Json.object("Pos", "a.go:3:8", "Err", error));
    new ListingReader(listing, true).read(new ByteArrayInputStream(Json.bytes(listed)));
    assertThat(listing.problem()).isEqualTo("a.go:3:8: " + error);
    return MissingModules.mayHaveCome(listing, began, Map.of("GOMODCACHE", cache.toString()));
  }
}
