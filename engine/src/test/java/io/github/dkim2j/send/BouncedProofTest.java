package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.IncomingMessage;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BouncedProofTest {
  @Test
  void aParameterReturnsAsAField() throws IOException {
    Post written = Post.written("profile=rcpt");
    String field =
        written
            .octets()
            .lines()
            .filter(line -> line.startsWith("DKIM2-Recipient:"))
            .findFirst()
            .orElseThrow();
    Post withParameter =
        new Post(
            written
                .envelope()
                .withParameters(
                    Map.of("talk@list.test", field.substring(field.indexOf("DKIM2RCPT")))),
            written.octets().replace(field + "\r\n", ""));

    try (IncomingMessage received = withParameter.incoming()) {
      Bounce bounce = Bounce.of(received, "talk@list.test", "5.1.1", "no such list");
      assertThat(Post.signed(Post.host("list.test"), bounce).octets()).contains(field);
    }
  }
}
