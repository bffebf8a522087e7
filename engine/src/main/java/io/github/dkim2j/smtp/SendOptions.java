package io.github.dkim2j.smtp;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Text;
import java.util.List;

/**
 * What the application asked of one send.
 *
 * @param partial whether the others get the message when a recipient is refused
 * @param utf8 whether to declare SMTPUTF8 even if no address needs it
 * @param mailParameters ESMTP parameters of MAIL FROM
 * @param rcptParameters ESMTP parameters of each RCPT TO
 * @param identity stays the same while the application sends the same message object
 * @param relay tells one server from another
 */
public record SendOptions(
    boolean partial,
    boolean utf8,
    List<String> mailParameters,
    List<String> rcptParameters,
    int identity,
    String relay) {

  /** Refuses a parameter that could end its command and start another. */
  public SendOptions {
    for (List<String> parameters : List.of(mailParameters, rcptParameters)) {
      for (String parameter : parameters) {
        if (parameter.chars().anyMatch(Character::isISOControl)) {
          throw new Dkim2Exception(
              "the SMTP parameter " + Text.quote(parameter) + " holds a control character");
        }
      }
    }
  }
}
