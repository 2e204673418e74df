package dev.bindex;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.bindex");

    /** Each package may use only those before it. */
    private static final List<String> LAYERS = Stream.of(
                    ".internal.message",
                    ".model",
                    ".internal.kernel",
                    ".internal.numeric",
                    ".internal.parallel",
                    ".internal.state",
                    ".internal.random",
                    ".internal.parameter",
                    ".internal.family",
                    ".internal.term",
                    ".internal.design",
                    ".internal.sampler",
                    ".internal.encoding",
                    ".table",
                    ".internal.posterior",
                    ".internal.store",
                    ".internal.run",
                    "",
                    ".internal.text",
                    ".internal.input",
                    ".internal.study",
                    ".internal.report",
                    ".internal.bench",
                    ".internal.cli")
            .map(name -> "dev.bindex" + name)
            .toList();

    /** What a program that embeds the engine can reach. */
    private static final String[] LIBRARY =
            LAYERS.subList(0, LAYERS.indexOf("dev.bindex") + 1).toArray(String[]::new);

    @Test
    void eachPackageUsesOnlyThoseBeforeIt() {
        assertThat(CLASSES.stream().map(ArchitectureTest::layerName).distinct()).isSubsetOf(LAYERS);
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> layer(use.getTargetClass()) > layer(use.getOriginClass())))
                .isEmpty();
    }

    @Test
    void onlyKernelsUseTheVectorApiAndNetlib() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.bindex.internal.kernel", "dev.bindex.internal.family")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jdk.incubator.vector..", "dev.ludovic.netlib..", "org.netlib..")
                .check(CLASSES);
    }

    @Test
    void theLibraryNeedsNoOptionalDependency() {
        noClasses()
                .that()
                .resideInAnyPackage(LIBRARY)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "picocli..",
                        "me.tongfei..",
                        "de.siegmar..",
                        "org.dhatim..",
                        "com.samskivert..",
                        "org.apache.commons.compress..",
                        "org.apache.commons.io..",
                        "org.apache.commons.lang3..")
                .check(CLASSES);
    }

    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.bindex.internal.cli")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(CLASSES);
    }

    @Test
    void publicSignaturesNameNoInternalType() {
        List<String> signatures = CLASSES.stream()
                .filter(type -> !type.getPackageName().contains(".internal"))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(ArchitectureTest::publicSignatures)
                .toList();
        assertThat(signatures).isNotEmpty().noneMatch(signature -> signature.contains("dev.bindex.internal"));
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }

    private static Stream<String> publicSignatures(JavaClass type) {
        Class<?> loaded = type.reflect();
        return Stream.of(
                        Stream.of(loaded.getMethods()).map(Method::toGenericString),
                        Stream.of(loaded.getConstructors()).map(Constructor::toGenericString),
                        Stream.of(loaded.getFields()).map(Field::toGenericString),
                        Stream.of(loaded.getGenericInterfaces()).map(Type::getTypeName))
                .flatMap(names -> names);
    }

    private static int layer(JavaClass type) {
        return LAYERS.indexOf(layerName(type.getBaseComponentType()));
    }

    /** A package's own subpackages belong to its layer. */
    private static String layerName(JavaClass type) {
        return type.getPackageName().replaceFirst("(\\.internal\\.\\w+)\\..*", "$1");
    }
}
