package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HeadingTest {
  @Test
  void membersMayComeInAnyOrder() throws IOException {
    Heading heading = of("{'params':{'id':1,'method':'inner'},'method':'a\\/b','id':'7'}");

    assertThat(heading.method()).isEqualTo("a/b");
    assertThat(heading.id()).asString(UTF_8).isEqualTo("\"7\"");
    assertThat(heading.isRequest()).isTrue();
  }

  @Test
  void paramsAfterTheHeadingAreNotRead() throws IOException {
    assertThat(of("{'id':1,'method':'m','params':{{{").isRequest()).isTrue();
    assertThat(of("{'method':'known','params':{{{").isRequest()).isFalse();
  }

  @Test
  void responsesAndNotificationsAreNoRequests() throws IOException {
    assertThat(of("{'id':1,'result':null}").isRequest()).isFalse();
    assertThat(of("{'method':'m','params':{'id':1}}").isRequest()).isFalse();
  }

  @Test
  void otherTextIsRefused() {
    for (String text : List.of("", "[]", "{'id':1}", "{'id':1,'method':2}", "{'method':'m'")) {
      assertThatThrownBy(() -> of(text), text).isInstanceOf(IOException.class);
    }
  }

  private static Heading of(String json) throws IOException {
    return Heading.of(json.replace('\'', '"').getBytes(UTF_8), Set.of("known"));
  }
}
