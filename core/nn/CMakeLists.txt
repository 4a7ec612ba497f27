find_package(nlohmann_json 3.10 REQUIRED)

understudy_library(understudy_nn understudy_base)
target_link_libraries(understudy_nn PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_options(understudy_nn PRIVATE -fopenmp-simd)

# Only these sources may use newer instructions. processor.cpp picks among them at run time.
set(x86_kernels kernels/avx2.cpp kernels/avx_vnni.cpp kernels/avx512.cpp)
set_source_files_properties(kernels/portable.cpp ${x86_kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                           SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(kernels/avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mf16c;-mfma;-ffp-contract=fast")
set_source_files_properties(kernels/avx_vnni.cpp PROPERTIES COMPILE_OPTIONS "-mavxvnni;-mf16c;-mfma;-ffp-contract=fast")
set_source_files_properties(kernels/avx512.cpp PROPERTIES COMPILE_OPTIONS
                                                          "-mavx512vnni;-mavx512bw;-mfma;-ffp-contract=fast")
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(${x86_kernels} PROPERTIES HEADER_FILE_ONLY ON)
endif()
