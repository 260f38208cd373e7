use crate::support::Scratch;

#[test]
#[ignore = "needs a C and a C++ compiler"]
fn headers_compile_together_and_hold_the_datasheets_values() {
    const PROGRAM: &str = include_str!("datasheet.c");
    let scratch = Scratch::new();
    scratch.write("datasheet.c", PROGRAM).write("timing.toml", "timing_base = 0x48");
    // What would end a comment, or continue it, if it were not quoted.
    let font = "a*/ \n#error ??/ \\";
    scratch.run("rastergate font builtin -o font.txt").exits(0);
    scratch.write(font, scratch.read("font.txt"));
    let monitor = format!("monitor --preamp tda4886a --font '{font}' --param font_map=AB");
    let second = "cxa3503r --module second --param timing=timing.toml";
    for core in [
        "tda9203a",
        "tda4886a",
        "ms6464",
        "cxa3503r",
        "titler",
        "viewfinder",
        "max7456",
        &monitor,
        second,
    ] {
        scratch.run(&format!("rastergate generate {core} --header c")).exits(0);
    }
    for compiler in ["cc -std=c99", "c++ -x c++ -std=c++11 -Wold-style-cast"] {
        let strict = "-Wall -Wextra -Wpedantic -Wconversion -Wundef -Werror";
        assert_eq!(scratch.run(&format!("{compiler} {strict} datasheet.c")).exits(0).printed(), "");
        let ran = scratch.run(&format!("'{}'", scratch.path("a.out").display())).exits(0);
        assert_eq!(ran.stdout, format!("{} checks\n", PROGRAM.matches("    CHECK(").count()));
    }
}
