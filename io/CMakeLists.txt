prismfft_room(USES fft support OFFERS
  arrays/array_info.hpp arrays/array_reader.hpp arrays/array_source.hpp arrays/csv_array.hpp
  arrays/hdf5_array.hpp arrays/npy_header.hpp
  audio/reader.hpp audio/sound_source.hpp audio/wav.hpp
  csv/csv.hpp csv/csv_layout.hpp csv/csv_rows.hpp
  hdf5/hdf5.hpp
  image/reader.hpp image/writer.hpp
  names/file_names.hpp names/unicode.hpp
  records/hdf5_records.hpp records/record_writer.hpp)

# Records and HDF5 are a target of their own, so that the selector needs no library of media.
if(PRISMFFT_HAS_SELECTOR)
  prismfft_add_library(records FOLDERS hdf5 records
                       PUBLIC prismfft::support PRIVATE prismfft::fft HDF5::HDF5)
endif()
if(NOT PRISMFFT_HAS_PROGRAM)
  return()
endif()

prismfft_add_library(io FOLDERS absent arrays audio csv image names
                     PUBLIC prismfft::records prismfft::fft PRIVATE HDF5::HDF5 Threads::Threads)
target_compile_options(prismfft_io PRIVATE -fopenmp-simd)

prismfft_use_if_found(io JPEG JPEG::JPEG image/jpeg.cpp image/jpeg_writer.cpp)
prismfft_use_if_found(io PNG PNG::PNG image/png.cpp)
prismfft_use_if_found(io TIFF TIFF::TIFF image/tiff.cpp)
prismfft_use_if_found(io SNDFILE PkgConfig::sndfile audio/sndfile_decoder.cpp audio/wav.cpp)
prismfft_use_if_found(io PORTAUDIO PkgConfig::portaudio audio/microphone.cpp)
prismfft_use_if_found(io LIBZIP PkgConfig::libzip arrays/npz_member.cpp)
prismfft_use_if_found(io UTF8PROC PkgConfig::utf8proc names/unicode.cpp)
