# A room is a top-level folder. It may include its own headers, and those that the rooms it uses
# offer. The source root is on no room's include path: links in the build folder stand for it.
set(prismfft_rooms ${PROJECT_BINARY_DIR}/rooms)
file(REMOVE_RECURSE ${prismfft_rooms})

# prismfft_room([USES <room>...] [OFFERS <header>...]) opens a room's CMakeLists.txt.
# Public headers need no offer. What an offered header includes must be offered too.
function(prismfft_room)
  cmake_parse_arguments(ARG "" "" "USES;OFFERS" ${ARGN})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME room)
  file(MAKE_DIRECTORY ${prismfft_rooms}/${room}/own ${prismfft_rooms}/${room}/offered)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${prismfft_rooms}/${room}/own/${room} SYMBOLIC)

  foreach(header IN LISTS ARG_OFFERS)
    if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${header})
      message(SEND_ERROR "${room}/CMakeLists.txt offers ${header}, which does not exist")
    endif()
    set(link ${prismfft_rooms}/${room}/offered/${room}/${header})
    cmake_path(GET link PARENT_PATH folder)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${link} SYMBOLIC)
  endforeach()

  set(paths ${prismfft_rooms}/${room}/own)
  foreach(other IN LISTS ARG_USES)
    if(NOT EXISTS ${prismfft_rooms}/${other})
      message(SEND_ERROR "${room} uses ${other}, which does not come before it in CMakeLists.txt")
    endif()
    list(APPEND paths ${prismfft_rooms}/${other}/offered)
  endforeach()
  set(prismfft_include_paths ${paths} PARENT_SCOPE)
endfunction()
