# Writes algorithm_sizes.inc in the working folder: each algorithm's own source, and the machine
# code whose symbols carry its name. What the algorithms share is charged to none of them.
cmake_minimum_required(VERSION 3.22)
include(${CMAKE_CURRENT_BINARY_DIR}/settings.cmake)

execute_process(COMMAND "${nm}" --defined-only --demangle --print-file-name --print-size --radix=d
                        "${fft_library}"
                OUTPUT_FILE symbols.txt ERROR_QUIET)
file(STRINGS symbols.txt functions REGEX ": ?[0-9]+ [0-9]+ [tTW] ")

function(measure_algorithm name symbol_pattern)
  list(TRANSFORM ARGN PREPEND "${source_dir}/fft/" OUTPUT_VARIABLE patterns)
  file(GLOB files ${patterns})
  set(lines 0)
  set(bytes 0)
  foreach(file IN LISTS files)
    file(READ "${file}" text)
    string(LENGTH "${text}" length)
    string(REGEX REPLACE "//[^\n]*" "" text "${text}")
    string(REGEX REPLACE "[^\n]*[^ \n][^\n]*" "x" text "${text}")
    string(REGEX REPLACE "[^x]" "" text "${text}")
    string(LENGTH "${text}" count)
    math(EXPR lines "${lines} + ${count}")
    math(EXPR bytes "${bytes} + ${length}")
  endforeach()

  # An inline function is in every object that uses it, and in a program once.
  set(symbols "${functions}")
  list(FILTER symbols INCLUDE REGEX "${symbol_pattern}")
  list(TRANSFORM symbols REPLACE "^[^(<]*: ?[0-9]+ 0*([0-9]+ [tTW] )" "\\1")
  list(REMOVE_DUPLICATES symbols)
  set(object 0)
  foreach(symbol IN LISTS symbols)
    string(REGEX MATCH "^[0-9]+" size "${symbol}")
    math(EXPR object "${object} + ${size}")
  endforeach()
  set(rows "${rows}    {\"${name}\", ${lines}, ${bytes}, ${object}},\n" PARENT_SCOPE)
endfunction()

set(classic classic/algorithms)
measure_algorithm(dft "direct_sum<|Dft" ${classic}/dft* classic/dft*)
measure_algorithm(radix2-dit "Radix2<.*Phase[)]1" ${classic}/radix2*)
measure_algorithm(radix2-dif "Radix2<.*Phase[)]0" ${classic}/radix2*)
measure_algorithm(radix4-dit "Radix4<.*Phase[)]1" ${classic}/radix4*)
measure_algorithm(radix4-dif "Radix4<.*Phase[)]0" ${classic}/radix4*)
measure_algorithm(split-radix "::(Real)?SplitRadix<" ${classic}/split_radix* ${classic}/real_split*)
measure_algorithm(fht "Fht<" ${classic}/fht*)
measure_algorithm(qft "Qft" ${classic}/qft*)
measure_algorithm(ditf "Ditf" ${classic}/ditf*)
measure_algorithm(modified-split-radix "ModifiedSplitRadix|ScaleFactors|scaled_twiddles|conjugate_pair"
                  ${classic}/modified* ${classic}/scale_factors*)
measure_algorithm(mixed-radix "_passes_simd|(Whole|Matrix)Kernel|LaneTransform|Schedule|Rader|Cooley"
                  mixed_radix/* passes/* solvers/fourier/mixed_radix* solvers/fourier/rader*
                  solvers/fourier/butterfly* solvers/fourier/passes* solvers/fourier/cooley*)
measure_algorithm(bluestein "Bluestein" solvers/fourier/bluestein*)

file(WRITE algorithm_sizes.inc "${rows}")
