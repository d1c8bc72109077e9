# Writes to `output` a linker version script: those symbols of `library` that `headers` declare.
# It relies on clang-format, which starts each declaration of a namespace at the start of a line.
cmake_minimum_required(VERSION 3.22)

# `a::bc` is 1a2bc in a symbol.
function(mangle name result)
  string(REPLACE "::" ";" parts ${name})
  set(mangled "")
  foreach(part IN LISTS parts)
    string(LENGTH ${part} length)
    string(APPEND mangled ${length}${part})
  endforeach()
  set(${result} ${mangled} PARENT_SCOPE)
endfunction()

execute_process(COMMAND ${nm} --defined-only --extern-only --portability ${library}
                OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n_Z(T[VIS])?NK?8prismfft[A-Za-z0-9_]+" symbols "${listing}")
list(TRANSFORM symbols STRIP)
list(REMOVE_DUPLICATES symbols)

set(word "[A-Za-z_][A-Za-z0-9_]*")
set(opens_namespace "\nnamespace ([a-z0-9_:]+) {")
set(closes_namespace "\n}  // namespace")
set(defines_class "\n(class|struct) (${word})( final)? [{:]")
set(declares_function "\n[A-Za-z][^\n(;=]*[ &*](${word})[(]")
set(hides_class "\n  (class|struct) (${word})@")

set(exported "")
foreach(header IN LISTS headers)
  file(READ ${header} text)
  string(REGEX REPLACE "[][]" "" text "${text}")
  string(REGEX REPLACE "(${word});" "\\1@" text "${text}")
  string(REGEX MATCHALL
    "${opens_namespace}|${closes_namespace}|${defines_class}|${declares_function}|${hides_class}"
    declarations "${text}")
  set(scopes "")
  foreach(declaration IN LISTS declarations)
    list(JOIN scopes "::" scope)
    if(declaration MATCHES "^${opens_namespace}")
      list(APPEND scopes ${CMAKE_MATCH_1})
    elseif(declaration MATCHES "^${closes_namespace}")
      list(POP_BACK scopes)
    elseif(declaration MATCHES "^${hides_class}")
      mangle(${CMAKE_MATCH_2} inner)
      list(FILTER exported EXCLUDE REGEX "^_Z[A-Z]+${name}(I[fd]E)?${inner}")
    else()
      string(REGEX MATCH "(${word})( final)? ?[{:(]$" ignored "${declaration}")
      mangle(${scope}::${CMAKE_MATCH_1} name)
      set(found ${symbols})
      list(FILTER found INCLUDE REGEX "^_Z[A-Z]+${name}")
      list(APPEND exported ${found})
    endif()
  endforeach()
endforeach()

list(REMOVE_DUPLICATES exported)
list(JOIN exported ";\n    " exported)
file(WRITE ${output} "{\n  global:\n    ${exported};\n  local: *;\n};\n")
