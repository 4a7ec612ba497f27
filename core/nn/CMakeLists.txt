find_library(DNNL_LIBRARY dnnl REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

understudy_library(understudy_nn understudy_base)
target_link_libraries(understudy_nn PRIVATE ${DNNL_LIBRARY} OpenMP::OpenMP_CXX)
