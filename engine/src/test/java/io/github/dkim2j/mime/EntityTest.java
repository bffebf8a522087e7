package io.github.dkim2j.mime;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Text/HTML                 | text/html
          text/html; charset=UTF-8  | text/html
          text/html(note)           | text/html
          (note) text/html (more)   | text/html
          (note)text/html           | text/html
          (never closed text/html   | default
          ((nested)) text/html      | default
          ; charset=UTF-8           | default
          ''                        | default
          """)
  void theTypeIsTheFirstWordAfterAnyComment(String value, String type) {
    Header header = new Header(List.of(Field.of("Content-Type", value)));
    assertThat(Entity.of(header, true, "default").type()).isEqualTo(type);
  }
}
