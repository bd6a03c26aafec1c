package io.pivotstream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.Modifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Has japicmp compare this build's jars with each release's, whichever module a class is in. */
class ApiCompatibilityIT {
  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource("io.pivotstream.compatibility.Release#all")
  void programsWrittenAgainstAReleaseStillLinkAndCompile(Release release) throws Exception {
    assertThat(new PromisedApi(release.build()).breaksIn(Build.CURRENT.ownJars()))
        .as("changes that break the API of %s", release)
        .isEmpty();
  }

  @Test
  void theFirstReleasePromisedItsMessagesAndTheseClasses() throws Exception {
    List<String> promised =
        new PromisedApi(Release.all().get(0).build())
            .classes().stream().map(name -> name.replace("io.pivotstream.", "")).toList();

    assertThat(promised).contains("schemas.Json", "schemas.Summary$Anomalies");
    assertThat(promised)
        .filteredOn(name -> !name.startsWith("schemas."))
        .containsExactly(
            "client.EdgeSender",
            "client.KafkaSettings",
            "client.LabelReader",
            "client.RefusedException",
            "client.RunRequester",
            "client.UnavailableException",
            "input.InputFormat",
            "run.Phase",
            "service.Instance",
            "service.Pivotstream",
            "service.ServiceConfig",
            "service.ServiceConfig$Builder",
            "sketch.Budget",
            "topology.EdgeSemantics");
  }

  @Test
  void breaksMadeInACopyOfTheJarsAreFound() throws Exception {
    List<Path> jars = new ArrayList<>();
    ClassPool pool = new ClassPool(true);
    for (Path jar : Build.CURRENT.ownJars()) {
      jars.add(Files.copy(jar, directory.resolve(jar.getFileName())));
    }
    CtClass budget = pool.get("io.pivotstream.sketch.Budget");
    budget.removeMethod(budget.getDeclaredMethod("proving"));
    CtClass effort = pool.get("io.pivotstream.schemas.Effort");
    effort.removeField(effort.getField("LOW"));
    CtClass sender = pool.get("io.pivotstream.client.EdgeSender");
    sender.getConstructors()[0].setModifiers(Modifier.PRIVATE);
    CtClass config = pool.get("io.pivotstream.service.ServiceConfig");
    config.getDeclaredMethod("columns").setGenericSignature("()Ljava/util/List<Ljava/lang/Long;>;");
    for (Path jar : jars) {
      try (FileSystem entries = FileSystems.newFileSystem(jar)) {
        Files.deleteIfExists(entries.getPath("io/pivotstream/client/LabelReader.class"));
        for (CtClass changed : List.of(budget, effort, sender, config)) {
          Path entry = entries.getPath(changed.getName().replace('.', '/') + ".class");
          if (Files.exists(entry)) {
            Files.write(entry, changed.toBytecode());
          }
        }
      }
    }

    assertThat(String.join("\n", new PromisedApi(Release.all().get(0).build()).breaksIn(jars)))
        .contains("Budget.proving(double,long): METHOD_REMOVED")
        .contains("Effort.LOW: FIELD_REMOVED")
        .containsPattern("EdgeSender\\(.*: CONSTRUCTOR_LESS_ACCESSIBLE")
        .contains("ServiceConfig.columns(): METHOD_RETURN_TYPE_GENERICS_CHANGED")
        .contains("LabelReader: CLASS_REMOVED");
  }
}
