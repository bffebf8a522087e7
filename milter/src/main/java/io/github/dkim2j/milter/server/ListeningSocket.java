package io.github.dkim2j.milter.server;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** A bound TCP or Unix socket. */
record ListeningSocket(ServerSocketChannel channel, SocketAddress address) implements Closeable {
  private static final int BACKLOG = 1024;

  static ListeningSocket open(SocketAddress address) throws IOException {
    ServerSocketChannel channel =
        address instanceof UnixDomainSocketAddress
            ? ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            : ServerSocketChannel.open();
    try {
      if (address instanceof UnixDomainSocketAddress unix) {
        bind(channel, unix);
      } else {
        channel.bind(address, BACKLOG);
      }
      return new ListeningSocket(channel, requireNonNull(channel.getLocalAddress()));
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static void bind(ServerSocketChannel channel, UnixDomainSocketAddress address)
      throws IOException {
    Path path = address.getPath();
    boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    if (posix && isSocket(path) && isAbandoned(address)) {
      Files.delete(path);
    }
    channel.bind(address, BACKLOG);
    if (posix) {
      // Whoever can connect can have mail signed.
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw----"));
    }
  }

  private static boolean isSocket(Path path) throws IOException {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        && ((int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & 0xf000)
            == 0xc000;
  }

  /** A process that is killed leaves its socket's file behind. */
  private static boolean isAbandoned(UnixDomainSocketAddress address) throws IOException {
    try {
      SocketChannel.open(address).close();
      return false;
    } catch (ConnectException nobodyListens) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    if (address instanceof UnixDomainSocketAddress unix) {
      Files.deleteIfExists(unix.getPath());
    }
  }
}
