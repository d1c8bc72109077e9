prismfft_room(USES fft support parallel io analysis OFFERS
  engine/job.hpp engine/listing.hpp engine/made_files.hpp engine/runner.hpp
  formants/formants_job.hpp
  jobs/analyses.hpp jobs/made_file.hpp
  scenic/cells.hpp scenic/raw_ratings.hpp scenic/sbe.hpp
  scenic/scenic_gallery.hpp scenic/scenic_job.hpp
  scenic/scenic_ratings.hpp scenic/scenic_summary.hpp
  sound/chords_job.hpp sound/note_labels.hpp sound/notes_evaluation.hpp sound/notes_job.hpp
  sound/sound_records.hpp sound/transcribe_job.hpp
  transform/file_transform.hpp)

if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()
prismfft_optimise_lightly()

prismfft_add_library(batch FOLDERS .
                     PUBLIC prismfft::analysis prismfft::io prismfft::parallel
                     PRIVATE Boost::headers OpenMP::OpenMP_CXX Threads::Threads)
