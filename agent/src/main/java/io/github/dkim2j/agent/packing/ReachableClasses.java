package io.github.dkim2j.agent.packing;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/** Finds the classes that can be needed. The JVM indexes every entry of the jar at each start. */
final class ReachableClasses extends Remapper {
  private final Map<String, byte[]> files;
  private final Set<String> found;
  private final Deque<String> unread;

  private ReachableClasses(Map<String, byte[]> files, Collection<String> roots) {
    super(Opcodes.ASM9);
    this.files = files;
    this.found = new TreeSet<>(roots);
    this.unread = new ArrayDeque<>(roots);
  }

  /** Returns the roots and every class file that they lead to, by a reference or by a string. */
  static Set<String> from(Collection<String> roots, Map<String, byte[]> files) {
    ReachableClasses reach = new ReachableClasses(files, roots);
    while (!reach.unread.isEmpty()) {
      new ClassReader(files.get(reach.unread.remove()))
          .accept(new ClassRemapper(new ClassNode(), reach), 0);
    }
    return reach.found;
  }

  @Override
  public String map(String name) {
    String file = name + ".class";
    if (files.containsKey(file) && found.add(file)) {
      unread.add(file);
    }
    return name;
  }

  @Override
  public Object mapValue(Object value) {
    if (value instanceof String text) {
      map(text.replace('.', '/'));
    }
    return super.mapValue(value);
  }
}
