package dev.goplex.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.Envelope;
import dev.goplex.wire.Heading;
import dev.goplex.wire.PlainJson;
import dev.goplex.wire.Preface;
import dev.goplex.wire.Publication;
import dev.goplex.wire.RemotePreface;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The bridge's readers refuse with an IOException, or give what survives being written again. */
final class WireFuzz {
  private interface Reader<T> {
    T read(byte[] input) throws IOException;
  }

  private WireFuzz() {}

  static void json(byte[] input) throws IOException {
    Optional<Envelope> envelope = attempt(Envelope::new, input);
    String method = envelope.map(Envelope::method).orElse("");
    Optional<Heading> heading = attempt(bytes -> Heading.of(bytes, Set.of("exit")), input);
    Optional<Publication> unused = attempt(Publication::of, input);
    Optional<Object> value = attempt(PlainJson::parse, input);
    if (value.isEmpty()) {
      return;
    }
    byte[] written = PlainJson.bytes(value.get());
    assertThat(PlainJson.bytes(PlainJson.parse(written))).isEqualTo(written).doesNotContain('\n');
    if (value.get() instanceof Map<?, ?> members) {
      assertThat(method).isEqualTo(PlainJson.text(members.get("method")));
      for (String name : List.of("id", "params", "result", "error")) {
        byte[] member = envelope.orElseThrow().member(name);
        assertThat(member == null ? null : PlainJson.parse(member)).isEqualTo(members.get(name));
      }
      heading
          .filter(Heading::isRequest)
          .ifPresent(request -> assertThat(members.containsKey("id")).isTrue());
    }
  }

  static void preface(byte[] input) throws IOException {
    Optional<byte[]> local = attempt(Preface::decode, input).map(Preface::encode);
    if (local.isPresent()) {
      assertThat(Preface.decode(local.get()).encode()).isEqualTo(local.get());
    }
    Optional<byte[]> remote = attempt(RemotePreface::decode, input).map(RemotePreface::encode);
    if (remote.isPresent()) {
      assertThat(RemotePreface.decode(remote.get()).encode()).isEqualTo(remote.get());
    }
  }

  private static <T> Optional<T> attempt(Reader<T> reader, byte[] input) {
    try {
      return Optional.of(reader.read(input));
    } catch (IOException refused) {
      return Optional.empty();
    }
  }
}
