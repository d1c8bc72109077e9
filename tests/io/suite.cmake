prismfft_add_gtest(csv FOLDERS ${CMAKE_CURRENT_LIST_DIR}/csv LIBRARIES prismfft::io)
prismfft_add_gtest(audio FOLDERS ${CMAKE_CURRENT_LIST_DIR}/audio LIBRARIES prismfft::io)
