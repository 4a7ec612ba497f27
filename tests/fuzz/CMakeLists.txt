# Without UNDERSTUDY_FUZZ, io_test runs the same readers on the files under inputs/.
if(UNDERSTUDY_FUZZ)
  add_executable(fuzz_readers readers.cpp)
  target_link_libraries(fuzz_readers PRIVATE understudy_export understudy_scenefile understudy_library)
  target_compile_definitions(fuzz_readers PRIVATE UNDERSTUDY_TEST_FOLDER="${PROJECT_SOURCE_DIR}/tests")
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
