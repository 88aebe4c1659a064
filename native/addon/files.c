/* Calls on paths and folders. Those that look at files or open them start from `base_folder`. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "addon.h"

/* TypeScript uses x86-64's values for the two open flags that vary between processors. */
#define PORTABLE_DIRECTORY 0200000
#define PORTABLE_NOFOLLOW 0400000

/* The most that the kernel follows in one path. */
#define MOST_LINKS 40

int base_folder = AT_FDCWD;

CALL(setBaseFolder) {
  base_folder = int_argument(0) < 0 ? AT_FDCWD : int_argument(0);
  return NULL;
}

CALL(open) {
  int given = int_argument(1);
  int flags = (given & ~(PORTABLE_DIRECTORY | PORTABLE_NOFOLLOW)) | (given & PORTABLE_DIRECTORY ? O_DIRECTORY : 0) |
              (given & PORTABLE_NOFOLLOW ? O_NOFOLLOW : 0);
  return outcome(openat(base_folder, text_argument(0), flags, int_argument(2)));
}

static value describe(int result, const struct stat *status) {
  if (result < 0) return failure();
  uint64_t identity[] = {status->st_dev, status->st_ino};
  return RECORD({"mode", integer(status->st_mode)}, {"size", integer(status->st_size)},
                {"uid", integer(status->st_uid)}, {"gid", integer(status->st_gid)},
                {"identity", bytes((const char *)identity, sizeof identity)},
                {"modified", integer(status->st_mtim.tv_sec)}, {"modifiedNanos", integer(status->st_mtim.tv_nsec)},
                {"accessed", integer(status->st_atim.tv_sec)}, {"accessedNanos", integer(status->st_atim.tv_nsec)},
                {"changed", integer(status->st_ctim.tv_sec)}, {"changedNanos", integer(status->st_ctim.tv_nsec)},
                {"blocks", integer(status->st_blocks)});
}

CALL(stat) {
  struct stat status;
  return describe(status_at(base_folder, text_argument(0), &status, 0), &status);
}

CALL(fstat) {
  struct stat status;
  return describe(status_of(int_argument(0), &status), &status);
}

CALL(fileMode) {
  struct stat status;
  int result = status_at(base_folder, text_argument(0), &status, bool_argument(1) ? 0 : AT_SYMLINK_NOFOLLOW);
  return result < 0 ? failure() : integer(status.st_mode);
}

CALL(access) { return outcome(faccessat(base_folder, text_argument(0), int_argument(1), AT_EACCESS)); }

static bool is_link_in_proc(const char *path) {
  struct statfs system;
  int fd = openat(base_folder, path, O_PATH | O_NOFOLLOW | O_CLOEXEC);
  bool found = fd < 0 || fstatfs(fd, &system) < 0 || system.f_type == PROC_SUPER_MAGIC;
  if (fd >= 0) close(fd);
  return found;
}

/* Looks at each link on the way, from the name at `from` on. Where it cannot tell, it says yes. */
static bool leads_through_proc(char *path, size_t from, int *links) {
  for (size_t start = from, end; path[start += strspn(path + start, "/")]; start = end) {
    end = start + strcspn(path + start, "/");
    char after = path[end], target[PATH_MAX];
    path[end] = '\0';
    ssize_t length = readlinkat(base_folder, path, target, sizeof target);
    if (length < 0 && errno != EINVAL) return false;
    if (length > 0) {
      if (++*links > MOST_LINKS || is_link_in_proc(path)) return true;
      size_t kept = target[0] == '/' ? 0 : start;
      char *next = scratch(kept + length + 1);
      *(char *)mempcpy(mempcpy(next, path, kept), target, length) = '\0';
      if (leads_through_proc(next, kept, links)) return true;
    }
    path[end] = after;
  }
  return false;
}

CALL(leadsThroughProc) { return boolean(leads_through_proc(text_argument(0), 0, &(int){0})); }

struct buffer {
  char *data;
  size_t length, capacity;
};

static void add_bytes(struct buffer *buffer, const void *data, size_t length) {
  if (buffer->length + length > buffer->capacity)
    buffer->data = resize(buffer->data, buffer->capacity = 2 * (buffer->length + length) + 1024);
  memcpy(buffer->data + buffer->length, data, length);
  buffer->length += length;
}

/* The engine splits one string several times faster than it takes the parts one by one. */
static value split_at_nuls(const struct buffer *buffer) {
  if (buffer->length == 0) return new_array();
  value joined = bytes(buffer->data, buffer->length - 1), separator = bytes("", 1), parts = NULL;
  napi_call_function(env, joined, property(joined, "split"), 1, &separator, &parts);
  return parts;
}

CALL(readDirectory) {
  int fd = openat(base_folder, text_argument(0), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0) return failure();
  DIR *folder = fdopendir(fd);
  if (!folder) out_of_memory();
  struct buffer names = {0}, types = {0};
  for (struct dirent *entry; (entry = readdir(folder));) {
    if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
    add_bytes(&names, entry->d_name, strlen(entry->d_name) + 1);
    add_bytes(&types, &entry->d_type, 1);
  }
  closedir(folder);
  value result = RECORD({"names", split_at_nuls(&names)}, {"types", bytes(types.data ? types.data : "", types.length)});
  free(names.data);
  free(types.data);
  return result;
}

/* Takes over a path that libc allocated. */
static value owned_path(char *path) {
  value result = path ? text(path) : failure();
  free(path);
  return result;
}

CALL(realpath) { return owned_path(realpath(text_argument(0), NULL)); }

CALL(getcwd) { return owned_path(getcwd(NULL, 0)); }

CALL(readlink) {
  char *target = scratch(PATH_MAX);
  ssize_t length = readlinkat(base_folder, text_argument(0), target, PATH_MAX);
  return length < 0 ? failure() : bytes(target, length);
}

CALL(temporaryFile) {
  const char *prefix = text_argument(0);
  char *path = scratch(strlen(prefix) + sizeof "XXXXXX");
  strcpy(stpcpy(path, prefix), "XXXXXX");
  int fd = mkostemp(path, O_CLOEXEC);
  return fd < 0 ? failure() : RECORD({"fd", integer(fd)}, {"path", text(path)});
}

CALL(chdir) { return outcome(chdir(text_argument(0))); }

CALL(fchdir) { return outcome(fchdir(int_argument(0))); }

CALL(umask) { return integer(umask(int_argument(0))); }

CALL(unlink) { return outcome(unlink(text_argument(0))); }

CALL(rename) { return outcome(rename(text_argument(0), text_argument(1))); }

const struct call file_calls[] = {
    ROW(open),
    ROW(stat),
    ROW(fstat),
    ROW(fileMode),
    ROW(access),
    ROW(readDirectory),
    ROW(realpath),
    ROW(getcwd),
    ROW(readlink),
    ROW(temporaryFile),
    ROW(chdir),
    ROW(fchdir),
    ROW(umask),
    ROW(unlink),
    ROW(rename),
    ROW(setBaseFolder),
    ROW(leadsThroughProc),
    {0},
};
