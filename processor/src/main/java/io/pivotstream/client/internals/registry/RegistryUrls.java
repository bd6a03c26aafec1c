package io.pivotstream.client.internals.registry;

import io.pivotstream.client.RefusedException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@code --schema-registry}: one registry's addresses, with commas between.
 *
 * @param roots without credentials or a closing slash
 * @param userInfo the {@code user:password} of the first address that has one
 */
public record RegistryUrls(List<String> roots, @Nullable String userInfo) {
  /** A refusal does not repeat the text, which may hold a password. */
  public static RegistryUrls parse(String text) {
    List<String> roots = new ArrayList<>();
    String userInfo = null;
    for (String one : text.split(",", -1)) {
      URI uri = uriOf(one.strip());
      if (uri == null
          || uri.getRawAuthority() == null
          || uri.getRawQuery() != null
          || uri.getRawFragment() != null
          || !List.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
        throw new RefusedException("--schema-registry must be a URL, as in http://localhost:8081.");
      }
      // A host with an underscore, as Compose gives, is no host to URI. So the text is cut here.
      String authority = uri.getRawAuthority();
      int at = authority.lastIndexOf('@');
      if (userInfo == null && at >= 0) {
        userInfo = uri.getAuthority().substring(0, uri.getAuthority().lastIndexOf('@'));
      }
      String path = uri.getRawPath().replaceFirst("/+$", "");
      roots.add(uri.getScheme() + "://" + authority.substring(at + 1) + path);
    }
    return new RegistryUrls(List.copyOf(roots), userInfo);
  }

  private static @Nullable URI uriOf(String text) {
    try {
      return new URI(text);
    } catch (URISyntaxException e) {
      return null;
    }
  }

  /** Without credentials, so that it can be stored and logged. */
  @Override
  public String toString() {
    return String.join(",", roots);
  }
}
