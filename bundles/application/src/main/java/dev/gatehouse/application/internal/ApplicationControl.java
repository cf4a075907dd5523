package dev.gatehouse.application.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.embed.internal.bridge.HostControl;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.host.Caller;
import dev.gatehouse.users.login.FunctionGuard;
import dev.gatehouse.users.login.Logins;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The host's own services, in the types of the API that the application has too. */
@Component
public final class ApplicationControl implements HostControl {
  private final BundleContext context;
  private final Caller application;
  private final UserManagerService directory;
  private final Logins logins;
  private final FunctionGuard functions;
  private final Packs packs;
  private final StrategyChoices choices;

  @Activate
  public ApplicationControl(
      BundleContext context,
      @Reference UserManagerService directory,
      @Reference Logins logins,
      @Reference FunctionGuard functions,
      @Reference Packs packs,
      @Reference StrategyChoices choices) {
    this.context = context;
    // The name under which the directory and the catalog audit this bundle.
    application = Caller.pack(context.getBundle().getSymbolicName());
    this.directory = directory;
    this.logins = logins;
    this.functions = functions;
    this.packs = packs;
    this.choices = choices;
  }

  @Override
  public <T> T service(Class<T> type) {
    ServiceReference<T> reference =
        type.getName().startsWith("dev.gatehouse.api.") ? context.getServiceReference(type) : null;
    // A pack's service would be called past its deadline and its swap.
    boolean ofHost = reference != null && reference.getProperty("gatehouse.pack") == null;
    T service = ofHost ? context.getService(reference) : null;
    if (service == null) {
      throw new GatehouseException(
          ErrorCode.NOT_FOUND, type.getName() + " is no service that the host offers");
    }
    return service;
  }

  @Override
  public User logIn(String userName, char[] password, String address) {
    Logins.Login login = logins.logIn(userName, password, address);
    logins.logOut(login.token());
    User user = directory.getUserById(login.userId());
    if (user == null) {
      throw new GatehouseException(ErrorCode.LOGIN_FAILED, "The user has just been deleted");
    }
    return user;
  }

  @Override
  public String startLogin(String userName, char[] password, String address) {
    return logins.logIn(userName, password, address).token();
  }

  @Override
  public void replaceTemporaryPassword(
      String userName, char[] password, char[] newPassword, String address) {
    logins.logOut(
        logins.replaceTemporaryPassword(userName, password, newPassword, address, null).token());
  }

  @Override
  public User userOf(String token) {
    String userId = logins.identify(token).userId();
    User user = userId == null ? null : directory.getUserById(userId);
    if (user == null) {
      throw new GatehouseException(
          ErrorCode.UNAUTHENTICATED, "The token's user has just been deleted");
    }
    return user;
  }

  @Override
  public void endLogin(String token) {
    logins.logOut(token);
  }

  @Override
  public Verdict checkFunction(String userId, String functionId) {
    return functions.check(userId, functionId);
  }

  @Override
  public String deploy(Path jar) {
    PackStatus pack = packs.deploy(application, jar, String.valueOf(jar.getFileName()), false);
    if (pack.attempted() != null) {
      throw new GatehouseException(
          ErrorCode.PACK_REJECTED, pack.name() + " does not serve yet. " + pack.error());
    }
    return pack.name();
  }

  @Override
  public void undeploy(String pack) {
    packs.undeploy(application, pack);
  }

  @Override
  public void configure(String pack, Map<String, String> settings) {
    Map<String, String> set = new HashMap<>(settings);
    set.values().removeIf(String::isEmpty);
    Set<String> remove = new HashSet<>(settings.keySet());
    remove.removeAll(set.keySet());
    packs.changeSettings(application, pack, set, remove, false);
  }

  @Override
  public void choose(String point, String className) {
    choices.set(application, point, className);
  }
}
