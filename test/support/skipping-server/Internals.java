package io.temporal.internal.testservice;

import java.lang.reflect.Field;

/** What the test server keeps private. Its version is pinned, so the names hold. */
final class Internals {
  @SuppressWarnings("unchecked")
  static <T> T field(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return (T) field.get(owner);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  /** The value of this type that a lambda has captured, or null. */
  static <T> T captured(Runnable lambda, Class<T> type) {
    for (Field field : lambda.getClass().getDeclaredFields())
      if (type.isAssignableFrom(field.getType())) return type.cast(field(lambda, field.getName()));
    return null;
  }
}
