prismfft_room(USES fft support parallel io analysis batch harness)

if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()
prismfft_optimise_lightly()

# commands/<name>.cpp defines <name>_command(); the table of all of them follows from the files.
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
foreach(file IN LISTS command_files)
  cmake_path(GET file STEM name)
  string(APPEND declarations "Command ${name}_command();\n")
  string(APPEND calls "${name}_command(), ")
endforeach()
file(CONFIGURE OUTPUT all_commands.cpp CONTENT [[
#include "cli/command.hpp"
namespace prismfft::cli {
@declarations@
std::vector<Command> all_commands() { return {@calls@}; }
}
]] @ONLY)

file(GLOB shared_files CONFIGURE_DEPENDS *.cpp live/*.cpp)
list(FILTER shared_files EXCLUDE REGEX "/main\\.cpp$")
add_library(prismfft_commands STATIC
            ${command_files} ${shared_files} ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)
prismfft_configure(prismfft_commands)
target_compile_definitions(prismfft_commands PUBLIC PRISMFFT_VERSION="${PROJECT_VERSION}")
target_link_libraries(prismfft_commands PUBLIC
  prismfft::harness prismfft::analysis prismfft::parallel prismfft::fft
  prismfft::support Boost::program_options prismfft_build_facts)

add_executable(prismfft_cli main.cpp)
prismfft_configure(prismfft_cli)
target_link_libraries(prismfft_cli PRIVATE prismfft_commands)
# Once installed, it still finds libraries that came from a module or a home folder.
set_target_properties(prismfft_cli PROPERTIES OUTPUT_NAME prismfft INSTALL_RPATH_USE_LINK_PATH ON
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The man page and the bash completion are written by a program that holds the same option tables.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(NOTICE "prismfft: leaving out the man page and completion, since this is a cross build")
  return()
endif()
add_executable(prismfft_describe)
prismfft_configure(prismfft_describe)
prismfft_add_sources(prismfft_describe describe)
target_link_libraries(prismfft_describe PRIVATE prismfft_commands)
set(descriptions ${PROJECT_BINARY_DIR}/prismfft.1 ${PROJECT_BINARY_DIR}/prismfft.bash)
add_custom_command(OUTPUT ${descriptions} COMMAND prismfft_describe ${descriptions}
                   DEPENDS prismfft_describe COMMENT "Writing the man page and completion" VERBATIM)
add_custom_target(prismfft_descriptions ALL DEPENDS ${descriptions})
