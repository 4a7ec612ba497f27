find_package(meshoptimizer REQUIRED)

understudy_test(io_test understudy_export understudy_scenefile understudy_library meshoptimizer::meshoptimizer)
target_sources(io_test PRIVATE ../fuzz/readers.cpp)
target_compile_definitions(io_test PRIVATE UNDERSTUDY_TEST_FOLDER="${PROJECT_SOURCE_DIR}/tests")
