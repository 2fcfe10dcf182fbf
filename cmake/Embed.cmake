# chime_embed(NAME PATTERN) builds the text files that match PATTERN into the program, as the table
# chime_NAME of support/embedded.h, and sets the variable NAME to the generated source.
function(chime_embed name pattern)
    file(GLOB paths CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
    set(rows "")
    foreach(path IN LISTS paths)
        get_filename_component(stem ${path} NAME_WLE)
        file(READ ${path} bytes HEX)
        string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
        string(APPEND rows "    {\"${stem}\", \"${bytes}\"},\n")
    endforeach()
    set(source ${PROJECT_BINARY_DIR}/embedded/${name}.c)
    file(GENERATE OUTPUT ${source} CONTENT
         "#include \"support/embedded.h\"\n\nconst chime_embedded_file chime_${name}[] = {\n${rows}    {0, 0},\n};\n")
    set(${name} ${source} PARENT_SCOPE)
endfunction()
