package dev.gatehouse.web.internal.extensions;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.SettingsForms;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** A pack's settings: their declaration, their values, and tests and changes of them. */
@Component
public final class PackSettingsRoutes implements Routes {
  private static final Access READ = Access.function(BuiltInFunction.EXTENSIONS_READ);
  private static final String LANGUAGE = "The language of labels and help, such as zh-CN.";

  /** Keys that are named in neither part keep their values. */
  public record PackSettingsPatch(
      @Nullable Map<String, String> set, @Nullable List<String> remove) {}

  /** A change to try, and the values of the test's own inputs. */
  public record PackSettingsTest(
      @Nullable Map<String, String> set,
      @Nullable List<String> remove,
      @Nullable Map<String, String> inputs) {}

  private final Packs packs;
  private final SettingsForms forms;

  @Activate
  public PackSettingsRoutes(@Reference Packs packs, @Reference SettingsForms forms) {
    this.packs = packs;
    this.forms = forms;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/extensions/{name}/settings", "getPackSettings", READ)
            .summary("A pack's settings. A secret's value is never shown.")
            .returnsPage(SettingsForms.PackSetting.class)
            .handle(call -> Page.of(forms.values(call.path("name")))),
        Route.patch("/extensions/{name}/settings", "editPackSettings", Access.ADMINS)
            .summary(
                "Sets and removes settings on all nodes. Answers 422, changing nothing, if the pack refuses them.")
            .query("force", PackRoutes.FORCE)
            .body(PackSettingsPatch.class)
            .returnsPage(SettingsForms.PackSetting.class)
            .handle(this::change),
        Route.get("/extensions/{name}/settings-form", "getPackSettingsForm", READ)
            .summary("The settings and test inputs that a pack declares, with help and defaults.")
            .query("language", LANGUAGE)
            .returns(SettingsForms.SettingsForm.class)
            .handle(call -> forms.form(call.path("name"), language(call))),
        Route.post("/extensions/{name}/settings-tests", "testPackSettings", Access.ADMINS)
            .summary("Tries a change of settings on a hidden copy of the pack, and stores nothing.")
            .query("language", LANGUAGE)
            .body(PackSettingsTest.class)
            .returns(SettingsForms.SettingsTestResult.class)
            .handle(this::test));
  }

  private Object change(Call call) {
    PackSettingsPatch patch = call.body(PackSettingsPatch.class);
    packs.changeSettings(
        call.caller(),
        call.path("name"),
        set(patch.set()),
        keys(patch.remove()),
        call.flag("force"));
    return Page.of(forms.values(call.path("name")));
  }

  private Object test(Call call) {
    PackSettingsTest test = call.body(PackSettingsTest.class);
    return forms.test(
        call.caller(),
        call.path("name"),
        set(test.set()),
        keys(test.remove()),
        texts("inputs", test.inputs(), "leave the key out"),
        language(call));
  }

  private static Locale language(Call call) {
    return Locale.forLanguageTag(Objects.requireNonNullElse(call.query("language"), "en"));
  }

  private static Set<String> keys(@Nullable List<String> remove) {
    return remove == null ? Set.of() : Set.copyOf(remove);
  }

  private static Map<String, String> set(@Nullable Map<String, String> given) {
    return texts("set", given, "list a key under remove to remove it");
  }

  private static Map<String, String> texts(
      String field, @Nullable Map<String, String> given, String advice) {
    Map<String, String> values = Objects.requireNonNullElse(given, Map.of());
    if (values.values().stream().anyMatch(Objects::isNull)) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, field, field + " must not hold null: " + advice);
    }
    return values;
  }
}
