package io.pivotstream.cli.options;

import io.pivotstream.cli.service.TopicsCommand;
import io.pivotstream.files.FileFormat;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.streams.state.HostInfo;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options, in one way wherever they come from. */
public final class OptionValues {
  private static final Pattern SPAN = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(ms|s|m|h|d) ?");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,15}) ?(?:([kmgt])i?)?b?");
  private static final Pattern ADDRESS =
      Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]+)):(\\d{1,5})");
  private static final Map<String, Long> MILLIS =
      Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

  private OptionValues() {}

  /** An amount of memory. */
  public record Size(long bytes) {}

  /** A TCP port, where 0 stands for any free one. */
  public record Port(int number) {}

  public static void register(CommandLine commandLine) {
    for (CommandLine command : commandLine.getSubcommands().values()) {
      for (OptionSpec option : command.getCommandSpec().options()) {
        register(command, option.type());
      }
    }
  }

  /**
   * Reads a value of an option's type.
   *
   * @throws TypeConversionException saying what was expected
   */
  static Object parse(Class<?> type, String text) {
    if (type == String.class) {
      return text;
    } else if (type == boolean.class || type == Boolean.class) {
      return flag(text);
    } else if (type == Integer.class) {
      return checked(text, "a whole number below 2³¹", Integer::valueOf);
    } else if (type == Long.class) {
      return checked(text, "a whole number below 2⁶³", Long::valueOf);
    } else if (type == Double.class) {
      return checked(text, "a number, as in 0.8", number -> new BigDecimal(number).doubleValue());
    } else if (type == Path.class) {
      return checked(text, "a path", Path::of);
    } else if (type == Charset.class) {
      return checked(text, "an encoding, as in UTF-8 or ISO-8859-2", Charset::forName);
    } else if (type == Budget.class) {
      return checked(text, "a whole number from 1 up, or unlimited", Budget::parse);
    } else if (type == ScoreRange.class) {
      return checked(text, "LOW,HIGH with the lower first, as in 0,100", ScoreRange::parse);
    } else if (type == Duration.class) {
      return checked(text, "a duration, as in 500ms, 30s, 10m or 1h30m", OptionValues::duration);
    } else if (type == Size.class) {
      return checked(text, "a size, as in 256m or 2g", OptionValues::size);
    } else if (type == Port.class) {
      return checked(text, "a port, from 0 to 65535", OptionValues::port);
    } else if (type == HostInfo.class) {
      return checked(text, "HOST:PORT, as in 127.0.0.1:8080", OptionValues::address);
    }
    List<String> names = names(type);
    int index = names.indexOf(text.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw expected("one of " + String.join(", ", names), text);
    }
    return type.getEnumConstants()[index];
  }

  @SuppressWarnings("unchecked") // A primitive type has no Class.cast.
  private static <T> void register(CommandLine command, Class<T> type) {
    command.registerConverter(type, text -> (T) parse(type, text));
  }

  private static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw expected("true or false", text);
    };
  }

  /** A bare number counts seconds, and ISO 8601 is taken too. */
  private static Duration duration(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.matches("p[^-]*")) {
      return Duration.parse(text);
    }
    Matcher span = SPAN.matcher(lower.matches("[\\d.]+") ? lower + "s" : lower);
    BigDecimal millis = BigDecimal.ZERO;
    while (span.regionStart() < span.regionEnd()) {
      require(span.lookingAt());
      long unit = Objects.requireNonNull(MILLIS.get(span.group(2)));
      millis = millis.add(new BigDecimal(span.group(1)).multiply(BigDecimal.valueOf(unit)));
      span.region(span.end(), span.regionEnd());
    }
    return Duration.ofMillis(millis.toBigInteger().longValueExact());
  }

  private static Size size(String text) {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    require(size.matches());
    int shift = size.group(2) == null ? 0 : 10 * ("kmgt".indexOf(size.group(2)) + 1);
    return new Size(Math.multiplyExact(Long.parseLong(size.group(1)), 1L << shift));
  }

  private static Port port(String text) {
    int number = Integer.parseInt(text);
    require(number >= 0 && number <= 65_535);
    return new Port(number);
  }

  private static HostInfo address(String text) {
    Matcher address = ADDRESS.matcher(text);
    require(address.matches());
    String host = address.group(1) == null ? address.group(2) : address.group(1);
    return new HostInfo(host, port(address.group(3)).number());
  }

  private static Object checked(String text, String expectation, Function<String, Object> parser) {
    try {
      require(!text.isEmpty());
      return parser.apply(text);
    } catch (IllegalArgumentException | ArithmeticException | DateTimeParseException e) {
      throw expected(expectation, text);
    }
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException();
    }
  }

  private static TypeConversionException expected(String expectation, String text) {
    return new TypeConversionException("expected " + expectation + ", found \"" + text + "\"");
  }

  private static List<String> names(Class<?> enumeration) {
    return Arrays.stream(enumeration.getEnumConstants())
        .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  /** An enum's constants as the user types them, for help and completion. */
  abstract static class Choices implements Iterable<String> {
    private final Class<?> enumeration;

    Choices(Class<?> enumeration) {
      this.enumeration = enumeration;
    }

    @Override
    public Iterator<String> iterator() {
      return names(enumeration).iterator();
    }
  }

  static final class Methods extends Choices {
    Methods() {
      super(Method.class);
    }
  }

  static final class Efforts extends Choices {
    Efforts() {
      super(Effort.class);
    }
  }

  public static final class Semantics extends Choices {
    Semantics() {
      super(EdgeSemantics.class);
    }
  }

  static final class Formats extends Choices {
    Formats() {
      super(FileFormat.class);
    }
  }

  public static final class Forms extends Choices {
    Forms() {
      super(TopicsCommand.Form.class);
    }
  }

  static final class Outputs extends Choices {
    Outputs() {
      super(OutputFormat.class);
    }
  }

  static final class Inputs extends Choices {
    Inputs() {
      super(InputFormat.class);
    }
  }
}
