foreach(example distributed strategy)
  prismfft_add_example(${example} prismfft::parallel)
  prismfft_add_test(example_${example} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3
                    $<TARGET_FILE:example_${example}>)
endforeach()

prismfft_add_example(poisson prismfft::parallel)
prismfft_add_test(example_poisson ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 6
                  $<TARGET_FILE:example_poisson>)
