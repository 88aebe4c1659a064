/* Who and where the process is, and the system's lists of names. */
#include <grp.h>
#include <limits.h>
#include <netdb.h>
#include <pwd.h>
#include <unistd.h>

#include "addon.h"

CALL(ids) {
  return RECORD({"uid", integer(getuid())}, {"euid", integer(geteuid())}, {"gid", integer(getgid())},
                {"egid", integer(getegid())});
}

CALL(groups) {
  int count = getgroups(0, NULL);
  gid_t *groups = scratch(count * sizeof *groups);
  count = getgroups(count, groups);
  value list = new_array();
  for (int i = 0; i < count; i++) append(list, integer(groups[i]));
  return list;
}

CALL(dropPrivileges) {
  gid_t gid = getgid();
  uid_t uid = getuid();
  return outcome(setresgid(gid, gid, gid) < 0 ? -1 : setresuid(uid, uid, uid));
}

CALL(hostname) {
  char name[HOST_NAME_MAX + 1] = "";
  gethostname(name, HOST_NAME_MAX);
  return text(name);
}

CALL(user) {
  struct passwd *user = is_type(arguments[0], napi_string) ? getpwnam(text_argument(0)) : getpwuid(long_argument(0));
  if (!user) return NULL;
  return RECORD({"name", text(user->pw_name)}, {"home", text(user->pw_dir)}, {"shell", text(user->pw_shell)});
}

CALL(userNames) {
  value names = new_array();
  for (struct passwd *user; (user = getpwent());) append(names, text(user->pw_name));
  endpwent();
  return names;
}

CALL(groupNames) {
  value names = new_array();
  for (struct group *group; (group = getgrent());) append(names, text(group->gr_name));
  endgrent();
  return names;
}

CALL(serviceNames) {
  value names = new_array();
  for (struct servent *service; (service = getservent());) append(names, text(service->s_name));
  endservent();
  return names;
}

const struct call identity_calls[] = {
    ROW(ids),       ROW(groups),     ROW(dropPrivileges), ROW(hostname), ROW(user),
    ROW(userNames), ROW(groupNames), ROW(serviceNames),   {0},
};
