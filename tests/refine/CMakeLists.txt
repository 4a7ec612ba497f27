understudy_test(refine_test understudy_refine understudy_io)
target_compile_definitions(refine_test PRIVATE UNDERSTUDY_TEST_FOLDER="${PROJECT_SOURCE_DIR}/tests")
