use crate::support::{Scratch, corpus};

#[test]
#[ignore = "needs Verilator and the corpus"]
fn a_photograph_with_a_menu_and_a_write_matches_under_verilator() {
    let scratch = Scratch::new();
    let menu = include_str!("../../examples/menu.toml")
        .replace("\"pattern:card\"", &format!("{:?}", corpus("pictures/rocket.jpg")));
    scratch.write(
        "rocket.toml",
        format!("frames = 3\n{menu}\n[[at]]\nframe = 1\nline = 240\nset = {{ contrast = 0x40 }}"),
    );
    let report =
        scratch.run("rastergate verify rocket.toml --engine verilator --json").exits(0).json();
    assert!(report["clocks"].as_u64().unwrap() >= 3 * 800 * 525);
    scratch.run("rastergate render rocket.toml -o frames").exits(0);
    let differences = &scratch
        .run("rastergate diff frames/0000.png frames/0001.png --json")
        .exits(1)
        .json()["differences"];
    assert_eq!(differences[0]["first"][1], 244);
}

/// The dots of glyphs 00 to 7D, read here without the product's readers.
fn dots_of(name: &str) -> Vec<Box<dyn Fn(u32, u32) -> bool>> {
    let path = corpus(&format!("fonts/{name}"));
    let text = std::fs::read_to_string(&path).unwrap_or_default();
    let glyph = |code: u32| -> Box<dyn Fn(u32, u32) -> bool> {
        if name.ends_with(".png") {
            let sheet = image::open(&path).unwrap().into_rgb8();
            Box::new(move |x, y| {
                sheet.get_pixel(code % 16 * 13 + x, code / 16 * 19 + y).0 == [255; 3]
            })
        } else if name.ends_with(".mcm") {
            let bits: String = text.lines().skip(1 + 64 * code as usize).take(54).collect();
            Box::new(move |x, y| bits[2 * (12 * y + x) as usize..].starts_with("10"))
        } else {
            let lines = text
                .lines()
                .skip_while(|line| *line != format!("ENCODING {code}"))
                .skip_while(|line| *line != "BITMAP");
            let rows: Vec<_> =
                lines.skip(1).take(18).map(|row| u32::from_str_radix(row, 16).unwrap()).collect();
            // The font is nine dots wide, so one column is left free before it.
            Box::new(move |x, y| rows.get(y as usize).is_some_and(|row| row >> (16 - x) & 1 == 1))
        }
    };
    (0..0x7E).map(glyph).collect()
}

#[test]
#[ignore = "needs Verilator and the corpus"]
fn every_font_comes_out_of_the_verilog_dot_for_dot() {
    let names: Vec<_> = corpus("fonts")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    assert!(names.len() >= 5);
    for (at, name) in names.into_iter().enumerate() {
        let scratch = Scratch::new();
        let codes: String = (0..0x7E).map(|code| format!("{code:02X}")).collect();
        // With no back porch, the grid starts 16 dots into the first visible line.
        let mode = "7 320 330 340 340 120 122 124 124 -hsync -vsync";
        scratch.write("scene.toml", format!("design = 'ms6464'\nmode = '{mode}'\nfont = {:?}\nstart = 'reset'\n[[at]]\nosd = '1C C0 {codes}'", corpus(&format!("fonts/{name}"))));
        let engine = if at == 0 || crate::support::is_long() { "verilator" } else { "builtin" };
        scratch.run(&format!("rastergate verify scene.toml --engine {engine}")).exits(0);
        scratch.run("rastergate render scene.toml -o out.png").exits(0);
        let picture = scratch.picture("out.png");
        for (code, is_lit) in (0..).zip(dots_of(&name)) {
            for (x, y) in (0..12).flat_map(|x| (0..18).map(move |y| (x, y))) {
                assert_eq!(
                    picture.get_pixel(16 + code % 24 * 12 + x, code / 24 * 18 + y).0 == [255; 3],
                    is_lit(x, y),
                    "{name} {code:02X} {x} {y}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_titler_matches_the_model_in_each_standard_over_a_photograph() {
    let scratch = Scratch::new();
    let mut names = String::new();
    for standard in ["ntsc", "pal", "pal-m", "pal-n", "secam"] {
        for raster in ["external", "internal"] {
            let settings = format!(
                "standard = '{standard}'\nraster = '{raster}'\nsource = {:?}",
                corpus("pictures/chelsea.png")
            );
            scratch.write(
                &format!("{standard}-{raster}.toml"),
                format!("{settings}\n{}", include_str!("../../examples/titler.toml")),
            );
            names += &format!(" {standard}-{raster}.toml");
        }
    }
    assert_eq!(
        scratch.run(&format!("rastergate verify{names} --json")).exits(0).json()["scenes"],
        10
    );
}

#[test]
#[ignore = "needs Verilator and the corpus"]
fn the_viewfinder_matches_the_model_on_a_photograph() {
    let scratch = Scratch::new();
    let mut names = String::new();
    for ((name, scene), input) in
        crate::support::viewfinder_scenes().into_iter().zip(["ydiff", "rgb"].into_iter().cycle())
    {
        scratch.write(
            &format!("{name}.toml"),
            format!("source = {:?}\ninput = '{input}'\n{scene}", corpus("pictures/chelsea.png")),
        );
        names += &format!(" {name}.toml");
    }
    let engine = if crate::support::is_long() { "verilator" } else { "builtin" };
    assert_eq!(
        scratch.run(&format!("rastergate verify{names} --engine {engine} --json")).exits(0).json()
            ["scenes"],
        8
    );
}

#[test]
#[ignore = "needs the corpus"]
fn every_mcm_comes_back_bit_for_bit_through_text_art_and_a_sheet() {
    let paths = ["fonts", "more/fonts"]
        .into_iter()
        .flat_map(|folder| corpus(folder).read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    let fonts =
        Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|kind| kind == "mcm")));
    assert!(fonts.len() >= 7);
    for (path, between) in fonts.iter().flat_map(|path| [(path, "a.txt"), (path, "a.png")]) {
        let (scratch, text) = (Scratch::new(), std::fs::read_to_string(path).unwrap());
        scratch
            .write("in.mcm", &text)
            .run(&format!("rastergate font in.mcm -o {between}"))
            .exits(0);
        scratch.run(&format!("rastergate font {between} -o out.mcm")).exits(0);
        assert!(
            scratch.read("out.mcm").split_whitespace().eq(text.split_whitespace()),
            "{path:?} through {between}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_published_sheet_has_the_black_and_white_dots_of_its_mcm() {
    use rastergate_spec::{Dot, FontRoom};
    let planes = |name: String| {
        let font = rastergate_formats::font::read_typeface(
            &corpus(&name),
            0,
            FontRoom::whole(512),
            &mut Vec::new(),
        )
        .unwrap();
        Vec::from_iter(
            (0x20..0x5B)
                .map(|code| [Dot::White, Dot::Black].map(|dot| font.shape(code).plane(dot))),
        )
    };
    assert!(planes("more/fonts/inav_bold.png".into()) == planes("more/fonts/inav_bold.mcm".into()));
}
