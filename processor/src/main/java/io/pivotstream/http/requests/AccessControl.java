package io.pivotstream.http.requests;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.pivotstream.http.Route;
import io.pivotstream.input.Excerpt;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * Decides who gets in.
 *
 * <p>With a token, that is whoever has it; a browser never sends one unasked. Without one the
 * server listens on loopback, where the danger is another web page in the user's browser. Such a
 * page shows in {@code Origin} or {@code Sec-Fetch-Site}, or in {@code Host} if it has pointed a
 * name of its own at this machine.
 */
public final class AccessControl {
  /** On every answer. */
  static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
                  + " connect-src 'self'; base-uri 'none'; form-action 'none';"
                  + " frame-ancestors 'none'; require-trusted-types-for 'script'",
          "X-Content-Type-Options", "nosniff",
          "X-Frame-Options", "DENY",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  private static final String SCHEME = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|::1|0:0:0:0:0:0:0:1");

  private final byte @Nullable [] tokenDigest;
  private final Set<String> ownNames = new HashSet<>();

  public AccessControl(@Nullable String token, HostInfo listen, @Nullable HostInfo advertised) {
    tokenDigest = token == null ? null : digest(token);
    ownNames.add(plain(listen.host()));
    if (advertised != null) {
      ownNames.add(plain(advertised.host()));
    }
  }

  public void check(Context context) {
    HEADERS.forEach(context::header);
    boolean isPublic = Route.isPublic(context.path());
    if (tokenDigest == null) {
      checkHost(context);
      if (!isPublic) {
        checkOrigin(context);
      }
    } else if (!isPublic) {
      checkToken(context.header("Authorization"), tokenDigest);
    }
  }

  private static void checkToken(@Nullable String header, byte[] expected) {
    if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw new Problem(401, "Send \"Authorization: Bearer\" with the PIVOTSTREAM_TOKEN.");
    }
    // Digests are all of one length, so the time does not even show the token's.
    if (!MessageDigest.isEqual(digest(header.substring(SCHEME.length()).strip()), expected)) {
      throw new Problem(401, "That is not this service's PIVOTSTREAM_TOKEN.");
    }
  }

  private void checkHost(Context context) {
    String name = plain(context.req().getServerName());
    if (!LOOPBACK.matcher(name).matches() && !ownNames.contains(name)) {
      throw new Problem(
          403,
          "Without a token this instance does not answer to the name %s. Use localhost, or set"
                  .formatted(Excerpt.quote(name))
              + " PIVOTSTREAM_TOKEN.");
    }
  }

  private static void checkOrigin(Context context) {
    String origin = context.header("Origin");
    String site = context.header("Sec-Fetch-Site");
    boolean ownOrigin =
        origin == null
            || origin.equalsIgnoreCase("http://" + context.header("Host"))
            || origin.equalsIgnoreCase("https://" + context.header("Host"));
    boolean ownSite = site == null || site.equals("same-origin") || site.equals("none");
    if (!ownOrigin || !ownSite) {
      throw new Problem(403, "This instance takes no requests from other web pages.");
    }
  }

  private static String plain(String host) {
    return host.replace("[", "").replace("]", "").toLowerCase(Locale.ROOT);
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256.", e);
    }
  }
}
