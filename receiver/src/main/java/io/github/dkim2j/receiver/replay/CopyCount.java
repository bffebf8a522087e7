package io.github.dkim2j.receiver.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The copies of one lineage. Immutable.
 *
 * <p>A copy takes its place before the handler runs, and the place stays open under its recipient
 * until the reply is final. A retry finds it there. Nothing has to be undone after a 451, so a
 * store that fails halfway can miss a replay but cannot invent one.
 *
 * @param open the place of each recipient, by hash, whose copy has had no final reply
 */
public record CopyCount(long total, Map<String, Long> open) {
  static final CopyCount EMPTY = new CopyCount(0, Map.of());

  private static final int MAX_OPEN = 1000;
  private static final Pattern STORED = Pattern.compile("\\d{1,18}+(?: [\\w-]{8}=\\d{1,18}+)*+");

  /** Gives each recipient a place, unless it has an open one. */
  public CopyCount claim(List<String> recipients) {
    long count = total;
    Map<String, Long> places = new HashMap<>(open);
    for (String recipient : recipients) {
      String id = id(recipient);
      if (!places.containsKey(id)) {
        count++;
        if (places.size() < MAX_OPEN) {
          places.put(id, count);
        }
      }
    }
    return new CopyCount(count, Map.copyOf(places));
  }

  /** Returns the highest place among recipients that have just claimed theirs. */
  public long place(List<String> recipients) {
    return recipients.stream().mapToLong(one -> open.getOrDefault(id(one), total)).max().orElse(0);
  }

  /**
   * Closes the recipients' places. If a twin that ran alongside has done so, this one counts too.
   */
  public CopyCount settle(List<String> recipients) {
    long count = total;
    Map<String, Long> places = new HashMap<>(open);
    for (String recipient : recipients) {
      if (places.remove(id(recipient)) == null && open.size() < MAX_OPEN) {
        count++;
      }
    }
    return new CopyCount(count, Map.copyOf(places));
  }

  private static String id(String recipient) {
    return Lineage.hash(List.of(recipient)).substring(0, 8);
  }

  /** Returns the stored form: the total, then {@code id=place} for each open place. */
  String encode() {
    StringBuilder out = new StringBuilder().append(total);
    new TreeMap<>(open)
        .forEach((id, place) -> out.append(' ').append(id).append('=').append(place));
    return out.toString();
  }

  /** Reads the stored form. Anything else is as if nothing had been stored. */
  static CopyCount decode(@Nullable String text) {
    if (text == null || !STORED.matcher(text).matches()) {
      return EMPTY;
    }
    String[] words = text.split("[ =]", -1);
    Map<String, Long> open = new HashMap<>();
    for (int i = 2; i < words.length; i += 2) {
      open.put(words[i - 1], Long.parseLong(words[i]));
    }
    return new CopyCount(Long.parseLong(words[0]), Map.copyOf(open));
  }
}
