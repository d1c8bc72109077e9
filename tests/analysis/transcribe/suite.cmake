prismfft_add_gtest(transcribe FOLDERS ${CMAKE_CURRENT_LIST_DIR} LIBRARIES prismfft::analysis)

prismfft_add_example(transcribe prismfft::analysis)
prismfft_add_test(example_transcribe $<TARGET_FILE:example_transcribe>)
set_tests_properties(example_transcribe PROPERTIES PASS_REGULAR_EXPRESSION "c.4 e.4 g.2")

# The program behind the trained weights, built so that it stays working.
add_executable(melody_cues ${PROJECT_SOURCE_DIR}/scripts/train/melody_cues.cpp)
prismfft_configure(melody_cues)
set_target_properties(melody_cues PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(melody_cues PRIVATE prismfft::analysis prismfft::io)
