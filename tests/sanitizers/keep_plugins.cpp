// Open MPI unloads its plug-ins at the end, and their leaks would then have no name to suppress.
extern "C" int dlclose(void* /*library*/) { return 0; }
