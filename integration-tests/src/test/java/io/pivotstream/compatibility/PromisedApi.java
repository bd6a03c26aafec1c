package io.pivotstream.compatibility;

import static java.util.stream.Collectors.toSet;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiCompatibilityChangeType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javassist.ClassPool;
import javassist.CtBehavior;
import javassist.CtClass;
import javassist.Modifier;
import javassist.NotFoundException;

/**
 * What a release's own {@code docs/library.md} promised: the package {@code schemas}, the classes
 * that the page names, and the types that their public methods take and return. Since that is read
 * from the release, no later edit can shrink it.
 */
final class PromisedApi {
  private static final Pattern CODE = Pattern.compile("```.*?```|`[^`]+`", Pattern.DOTALL);
  private static final Pattern OWN_TYPE = Pattern.compile("L(io/pivotstream/[\\w/$]+)[;<]");

  /** The page says that what this returns may change. */
  private static final String UNSTABLE = "io.pivotstream.service.Instance.snapshot()";

  private final Build release;
  private final SortedSet<String> classes = new TreeSet<>();

  PromisedApi(Build release) throws IOException, NotFoundException {
    this.release = release;
    ClassPool pool = new ClassPool(true);
    for (Path jar : release.ownJars()) {
      pool.insertClassPath(jar.toString());
    }
    Deque<String> reached = new ArrayDeque<>(named());
    while (!reached.isEmpty()) {
      CtClass type = pool.get(reached.pop());
      if (Modifier.isPublic(type.getModifiers()) && classes.add(type.getName())) {
        Stream.of(type.getDeclaredClasses()).map(CtClass::getName).forEach(reached::add);
        Stream.of(type.getDeclaredBehaviors()).flatMap(PromisedApi::types).forEach(reached::add);
      }
    }
  }

  SortedSet<String> classes() {
    return classes;
  }

  /** Each change that would keep a program of that release from linking or compiling. */
  List<String> breaksIn(List<Path> ownJars) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(release.jars().stream().map(Path::toString).toList());
    options.setNewClassPath(
        Stream.concat(ownJars.stream(), Build.CURRENT.jars().stream())
            .map(Path::toString)
            .toList());
    options.getFilters().getIncludes().add((ClassFilter) type -> classes.contains(type.getName()));

    List<String> breaks = new ArrayList<>();
    for (JApiClass type :
        new JarArchiveComparator(options).compare(archives(release.ownJars()), archives(ownJars))) {
      String name = type.getFullyQualifiedName();
      note(name, type, breaks);
      note(name, type.getSuperclass(), breaks);
      type.getInterfaces().forEach(one -> note(name, one, breaks));
      type.getFields().forEach(field -> note(name + "." + field.getName(), field, breaks));
      for (var constructor : type.getConstructors()) {
        constructor.getOldConstructor().ifPresent(old -> note(old, constructor, breaks));
        constructor.getParameters().forEach(parameter -> note(name, parameter, breaks));
      }
      for (var method : type.getMethods()) {
        String where =
            method
                .getOldMethod()
                .map(CtBehavior::getLongName)
                .orElse(name + "." + method.getName());
        note(where, method, breaks);
        method.getParameters().forEach(parameter -> note(where, parameter, breaks));
        if (!where.equals(UNSTABLE)) {
          note(where, method.getReturnType(), breaks);
        }
      }
    }
    return breaks;
  }

  private List<String> named() throws IOException {
    Set<String> words =
        CODE.matcher(Files.readString(release.root().resolve("docs/library.md")))
            .results()
            .map(MatchResult::group)
            .flatMap(Pattern.compile("\\W+")::splitAsStream)
            .collect(toSet());
    List<String> named = new ArrayList<>();
    for (Path jar : release.ownJars()) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        zip.stream()
            .map(ZipEntry::getName)
            .filter(entry -> entry.matches("[\\w/]+\\.class"))
            .map(entry -> entry.replace(".class", "").replace('/', '.'))
            .filter(
                name ->
                    name.startsWith("io.pivotstream.schemas.")
                        || words.contains(name.substring(name.lastIndexOf('.') + 1)))
            .forEach(named::add);
      }
    }
    return named;
  }

  private static Stream<String> types(CtBehavior member) {
    if (!Modifier.isPublic(member.getModifiers()) || member.getLongName().equals(UNSTABLE)) {
      return Stream.empty();
    }
    return OWN_TYPE
        .matcher(member.getSignature() + member.getGenericSignature())
        .results()
        .map(type -> type.group(1).replace('/', '.'));
  }

  private static void note(CtBehavior where, JApiCompatibility part, List<String> breaks) {
    note(where.getLongName(), part, breaks);
  }

  private static void note(String where, JApiCompatibility part, List<String> breaks) {
    for (JApiCompatibilityChange change : part.getCompatibilityChanges()) {
      JApiCompatibilityChangeType kind = change.getType();
      if (!change.isBinaryCompatible() || !change.isSourceCompatible()) {
        breaks.add(where + ": " + kind);
      }
    }
  }

  private static List<JApiCmpArchive> archives(List<Path> jars) {
    return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "any")).toList();
  }
}
