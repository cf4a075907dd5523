package dev.gatehouse.extensions.internal.jvm;

import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServer;
import javax.management.ObjectInstance;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets two versions register an MBean under one name. The first is in the platform's server, and
 * the next takes its place when it goes.
 */
public final class MBeanClaims {
  private static final Logger LOG = LoggerFactory.getLogger(MBeanClaims.class);

  private final CallingPackFinder callers;
  private final Map<ObjectName, Map<Bundle, Object>> claims = new HashMap<>();

  MBeanClaims(CallingPackFinder callers) {
    this.callers = callers;
  }

  /** The platform's server, in which the caller does not meet other versions' MBeans by name. */
  public MBeanServer serverForCaller() {
    Bundle caller = callers.find();
    if (caller == null) {
      return platform();
    }
    return (MBeanServer)
        Proxy.newProxyInstance(
            MBeanClaims.class.getClassLoader(),
            new Class<?>[] {MBeanServer.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "registerMBean" -> register(caller, arguments[0], (ObjectName) arguments[1]);
                  case "unregisterMBean" -> {
                    unregister(caller, (ObjectName) arguments[0]);
                    yield null;
                  }
                  case "isRegistered" -> isRegistered(caller, (ObjectName) arguments[0]);
                  case "equals" -> proxy == arguments[0] || platform() == arguments[0];
                  default -> forward(method, arguments);
                });
  }

  private static MBeanServer platform() {
    return ManagementFactory.getPlatformMBeanServer();
  }

  private static Object forward(Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(platform(), arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private synchronized ObjectInstance register(
      Bundle version, Object bean, @Nullable ObjectName name) throws JMException {
    Map<Bundle, Object> beans = claims.get(name);
    if (beans == null) {
      ObjectInstance registered = platform().registerMBean(bean, name);
      claims.put(registered.getObjectName(), new LinkedHashMap<>(Map.of(version, bean)));
      return registered;
    }
    if (beans.putIfAbsent(version, bean) != null) {
      throw new InstanceAlreadyExistsException(String.valueOf(name));
    }
    return new ObjectInstance(name, bean.getClass().getName());
  }

  private synchronized boolean isRegistered(Bundle version, ObjectName name) {
    Map<Bundle, Object> beans = claims.get(name);
    return beans == null ? platform().isRegistered(name) : beans.containsKey(version);
  }

  private synchronized void unregister(Bundle version, ObjectName name) throws JMException {
    Map<Bundle, Object> beans = claims.get(name);
    if (beans == null) {
      platform().unregisterMBean(name);
      return;
    }
    boolean shown = beans.keySet().iterator().next().equals(version);
    beans.remove(version);
    if (beans.isEmpty()) {
      claims.remove(name);
    }
    if (shown && platform().isRegistered(name)) {
      platform().unregisterMBean(name);
    }
    if (shown && !beans.isEmpty()) {
      platform().registerMBean(beans.values().iterator().next(), name);
    }
  }

  synchronized void release(Bundle version) {
    for (ObjectName name : List.copyOf(claims.keySet())) {
      try {
        unregister(version, name);
      } catch (JMException | JMRuntimeException e) {
        LOG.warn(
            "Pack {}: the MBean {} cannot be handed over: {}",
            version.getSymbolicName(),
            name,
            e.toString());
      }
    }
  }
}
