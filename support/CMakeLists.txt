prismfft_room(OFFERS
  absent.hpp escape.hpp image.hpp output_file.hpp record.hpp sizes.hpp sound.hpp text.hpp
  text_file.hpp
  unfinished_files.hpp)

if(PRISMFFT_HAS_SELECTOR OR PRISMFFT_HAS_PARALLEL OR PRISMFFT_HAS_ANALYSIS)
  prismfft_add_library(support FOLDERS . PUBLIC fmt::fmt)
endif()
