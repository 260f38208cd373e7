//! What each page's diagrams show.

use super::blocks;
use super::timing::{Mark, bytes, draw};
use crate::rig::{Script, Trace};
use rastergate_model::Clock;

/// A file's name, and its text.
type Figure = (String, String);

pub fn blocks() -> Vec<Figure> {
    let diagrams: [(&str, &[&str], &str); 12] = [
        (
            "tda9203a",
            &[
                "hsync, blk | | u_clamp; finds black, and; blanking",
                "r_in, g_in, b_in; fblk, osd | | u_amplifier; gain and level,; a pixel a clock | r_out, g_out, b_out",
                "abl | | u_fold; registers to gains; and levels",
                "scl, sda; sda_pull | u_bus; I²C target | u_contrast, …; eight registers",
            ],
            "a1>c1 c1>c2 a2>c2 c2>d2 a3>c3 c3>c2 a4>b4 b4>c4 c4>c3",
        ),
        (
            "tda4886a",
            &[
                "cli, hfb | | u_pulses; blanking and; clamps",
                "r_in, g_in, b_in; fbl, osd | | u_amplifier; gain and level,; a pixel a clock | r_out, g_out, b_out",
                "lim | | u_fold; registers to gains; and levels | r_ref, g_ref, b_ref",
                "scl, sda; sda_pull | u_bus; I²C target, and the; buffered write | u_control, …; ten registers",
            ],
            "a1>c1 c1>c2 a2>c2 c2>d2 a3>c3 c3>c2 c3>d3 a4>b4 b4>c4 c4>c3",
        ),
        (
            "ms6464",
            &[
                "sclk, cs_n, sdata | u_port; bits to commands; and characters | u_control; settings, write; address, Clear | busy",
                "hsync_n, vsync_n; dot_en, line_hold | u_rows; the row, and the; line within it | u_fetch; video RAM and; font ROM | u_paint; dots, outline; and box | vc, vblk",
            ],
            "a1>b1 b1>c1 c1>d1 c1>c2 a2>b2 b2>c2 c2>d2 d2>e2",
        ),
        (
            "cxa3503r",
            &[
                "r_in, g_in, b_in; osd_r, osd_g, osd_b | | u_matrix; clamp, sharpness,; hue and matrix | u_channels_…; filters, contrast,; gamma, polarity | r_out, g_out, b_out",
                "sck, sen, sdat | u_port; the registers | u_controls; gains, levels and; coefficients",
                " | u_format; timing registers,; latched each field",
                "sync, vd | u_lock; place in the line; and the field | u_rows; rows, dropped; lines, polarity | u_pulses; the panel's clocks; and strobes | hst, hck1, hck2; vst, vck, en, stb, …",
            ],
            "a1>c1 c1>d1 d1>e1 a2>b2 b2>c2 c2>c1 c2>d1 b2>b3 b3>b4 a4>b4 b4>c4 c4>d4 d4>e4",
        ),
        (
            "ht7123a",
            &[
                "r; blank_n, psave_n | u_red; latch and steer | ior, ior_n",
                "g, sync_n; blank_n, psave_n | u_green; the same, with; the sync current | iog, iog_n",
                "b; blank_n, psave_n | u_blue; latch and steer | iob, iob_n",
            ],
            "a1>b1 b1>c1 a2>b2 b2>c2 a3>b3 b3>c3",
        ),
        (
            "i2c_target",
            &[
                "scl | u_scl_filter; synchroniser and; spike filter | u_lines; edges, START; and STOP | top module; bytes, reads and; stretching | rx_data, rx_valid; sda_pull, scl_pull, …",
                "sda | u_sda_filter; synchroniser and; spike filter | | address, refuse; tx_data, stretch, …",
            ],
            "a1>b1 b1>c1 c1>d1 d1>e1 a2>b2 b2>c1 d2>d1",
        ),
        (
            "monitor",
            &[
                "x, y, de | u_timing; the raster | scl, sda, limit | dac_r, dac_g, dac_b; hsync, vsync",
                "r_in, g_in, b_in; use_input | u_card; the test card,; or the input | u_preamp; TDA9203A or; TDA4886A | u_frontend; levels to codes | u_dac; HT7123A",
                " | sclk, cs_n, sdata | u_overlay; MS6464, enlarged | | ior, iog, iob",
            ],
            "b1>a1 b1>b2 a2>b2 b2>c2 c1>c2 c2>d2 d2>d1 d2>e2 e2>e3 b3>c3 c3>c2",
        ),
        (
            "titler",
            &[
                "video_in | | | u_mixer; keys characters in,; or makes a raster | video_out",
                "u_slicer; finds sync pulses | u_flywheel; the raster's; counters | u_regions; sync, burst; and picture",
                "sclk, cs_n, sdata | u_port; bits to commands; and characters | u_generator; the character; generator",
            ],
            "a1>d1 d1>e1 a1>a2 a2>b2 b2>c2 c2>d1 c2>c3 a3>b3 b3>c3 c3>d1",
        ),
        (
            "max7456",
            &[
                "sclk, cs_n, sdin; sdout, sdout_en | u_port; bits to commands,; and answers back | u_registers; what the host; has written | u_glyphs; the font, and the; shadow RAM",
                " | u_status; sync pins; and STAT | u_cells; the display; memory | u_fetch; cells and dots,; ahead of the beam",
                " | u_separator; finds lines,; fields and loss | u_raster; the raster's; counters | u_mixer; keys dots in, or; makes a raster | video_out; white, black",
                "video_in",
            ],
            "a1>b1 b1>c1 c1>d1 c1>c2 b2>b1 b3>b2 c2>d2 d1>d2 b3>c3 c3>d3 d2>d3 d3>e3 a4>b3 a4>d3",
        ),
        (
            "overlay",
            &[
                "cell_write, cell_data; cell_row, cell_column | u_cells; the cells' memory | | u_glyphs; the font, and; the outlines",
                "de_in, vsync_in | u_beam; each pixel's place; in the grid | top module; numbers and bars,; if there are any | u_paint; ink, black; or paper",
                " | | value_0 to value_3",
                "r_in, g_in, b_in | | | u_channel_…; delays, and covers; or halves | r, g, b",
            ],
            "a1>b1 b1>d1 d1>d2 a2>b2 b2>b1 b2>c2 c2>d2 c3>c2 d2>d4 a4>d4 d4>e4",
        ),
        (
            "dvi",
            &[
                "r_in, g_in, b_in | u_lane_…; fewer edges, and; then balance | tmds_r, tmds_g; tmds_b",
                "de_in; hsync_in, vsync_in | top module; delays",
            ],
            "a1>b1 b1>c1 a2>b2 b2>b1",
        ),
        (
            "dac_frontend",
            &[
                "r_level, g_level; b_level | u_mappers_…; window, rounding; and dither | r, g, b",
                "de_in; hsync_in, vsync_in | top module; delays, and the; dither pattern | blank_n, sync_n; hsync, vsync",
            ],
            "a1>b1 b1>c1 a2>b2 b2>b1 b2>c2",
        ),
    ];
    diagrams
        .map(|(core, rows, arrows)| (format!("{core}-blocks"), blocks::draw(core, rows, arrows)))
        .into()
}

fn write(
    trace: &Trace,
    from: Clock,
    to: Clock,
    pins: &str,
    lines: [&str; 2],
    rises: usize,
) -> Figure {
    let name = format!("{}-write", trace.scene.core.name);
    (name, draw(trace, from..to, pins, &bytes(trace, lines, rises, from)))
}

/// The clocks from a change of one pin, at or after `from`, to the next change of another.
fn latency(trace: &Trace, [input, output]: [&str; 2], from: Clock) -> Mark {
    let start =
        trace.next_change(input, from) + Clock::from(trace.scene.core.output(input).is_some());
    let end = trace.next_change(output, start) + 1;
    (
        start..end,
        format!(
            "{input} to {output}: {} clock{}",
            end - start,
            if end - start == 1 { "" } else { "s" }
        ),
    )
}

fn video(trace: &Trace, from: Clock, count: Clock, pins: &str, marks: &[Mark]) -> Figure {
    (format!("{}-video", trace.scene.core.name), draw(trace, from..from + count, pins, marks))
}

/// A write of the contrast; then a grey pixel, white, the OSD and blanking.
fn preamp(core: &str, set_up: &str, contrast: &str, [fast, blank]: [&str; 2]) -> [Figure; 2] {
    let idle = if core == "tda4886a" { "cli = 0" } else { "hsync = 0" };
    let mut chip = Script::new(core, "", &format!("{idle}, {blank} = 0, r_in = 1023")).hosted(400);
    let start = chip.i2c(set_up).now;
    let end = chip.wait(100).i2c(contrast).now;
    let from = chip.pins("r_in = 0, osd = 1").now;
    chip.wait(2).hold("r_in = 512", 3).hold("r_in = 1023", 4).hold(format!("{fast} = 1"), 4);
    let trace = chip.hold(format!("{fast} = 0, {blank} = 1"), 40).run();
    let (pins, marks) =
        (format!("r_in {fast} {blank} r_out"), [latency(&trace, ["r_in", "r_out"], from)]);
    [
        write(&trace, start, end, "scl sda sda_pull r_out", ["scl", "sda"], 9),
        video(&trace, from, 30, &pins, &marks),
    ]
}

fn osd() -> [Figure; 2] {
    let mut chip = Script::on_raster("ms6464", "", [52, 20]);
    let start = chip.set_up("osd = '1C 32 C0 11 7F'").frames(1).now;
    let trace = chip.step("osd = '88 44'").frames(2).run();
    let select = trace.pulses("cs_n", 0).pop().unwrap();
    // The fifth scan line that has a lit dot.
    let lines = trace.pulses("hsync_n", 1).into_iter().filter(|line| line.start > start);
    let line =
        lines.filter(|line| line.clone().any(|at| trace.at("vc", at) == 1)).nth(4).unwrap().start;
    let marks =
        [(line + 1..line + 17, "16 dots".into()), (line + 17..line + 29, "the first cell".into())];
    [
        write(
            &trace,
            select.start - 30,
            select.end + 30,
            "cs_n sclk sdata busy",
            ["sclk", "sdata"],
            8,
        ),
        video(&trace, line - 4, 40, "hsync_n dot_en vc vblk", &marks),
    ]
}

fn lcd() -> [Figure; 2] {
    let scene = "design = 'cxa3503r'\nfield_rows = 30\nsource = 'pattern:bars'\n[[at]]\nframe = 0\nline = 20\nlcd = '09 C0'";
    let trace = Trace::of(scene);
    let select = trace.pulses("sen", 0).pop().unwrap();
    let line = trace.pulses("sync", 1).into_iter().find(|sync| sync.start > 30_000).unwrap().start;
    [
        write(
            &trace,
            select.start - 12,
            select.end + 24,
            "sen sck sdat com_out",
            ["sck", "sdat"],
            8,
        ),
        video(
            &trace,
            line - 100,
            2900,
            "sync hdo g_in hst vck en g_out",
            &[latency(&trace, ["sync", "hdo"], line)],
        ),
    ]
}

fn dacs() -> [Figure; 2] {
    let mut dac = Script::new("ht7123a", "", "g = 0, blank_n = 1, sync_n = 1");
    dac.wait(12)
        .hold("g = 512", 2)
        .hold("g = 1023", 2)
        .hold("blank_n = 0", 2)
        .hold("sync_n = 0", 3);
    let dac = dac.hold("sync_n = 1", 3).hold("psave_n = 0", 9).run();
    let mut front = Script::new("dac_frontend", "", "g_level = 1505, de_in = 1");
    front.wait(12).hold("g_level = 2200", 3).hold("g_level = 2890", 3).hold("de_in = 0", 20);
    let front = front.run();
    [
        video(&dac, 10, 18, "g blank_n sync_n psave_n iog", &[latency(&dac, ["g", "iog"], 10)]),
        video(&front, 10, 18, "g_level de_in g blank_n", &[latency(&front, ["g_level", "g"], 10)]),
    ]
}

fn i2c_target() -> Figure {
    let mut chip = Script::new("i2c_target", "", "address = 0x6E").hosted(400);
    let end = chip.wait(200).i2c("DC 01 40").now;
    write(&chip.run(), 100, end, "scl sda sda_pull start writing rx_valid stop", ["scl", "sda"], 9)
}

fn designs() -> [Figure; 2] {
    let mode = "25 16 18 22 64 12 13 14 15 -hsync -vsync";
    let monitor = Trace::of(&format!("mode = '{mode}'\nsource = 'pattern:bars'"));
    let line = monitor.pulses("de", 1).into_iter().find(|it| it.start > 0).unwrap().start;
    let caption = "[[at]]\nosd = '32 80 05 88 20 C0 11 12 13 7F'";
    let titler = Trace::of(&format!(
        "design = 'titler'\nfield_rows = 26\nsource = 'pattern:bars'\n{caption}"
    ));
    let lit = titler.pulses("vc", 1).into_iter().filter(|it| it.start > 0).nth(20).unwrap().start;
    let sync = titler.pulses("hsync_n", 0).into_iter().rfind(|it| it.start < lit).unwrap().start;
    [
        video(
            &monitor,
            line - 1,
            42,
            "de dac_blank_n dac_r ior",
            &[latency(&monitor, ["de", "dac_blank_n"], line)],
        ),
        video(&titler, sync - 30, 480, "video_in hsync_n vblk vc video_out", &[]),
    ]
}

/// The line of an H that has its bar, in white on grey.
fn overlay() -> Figure {
    let scene = "design = 'overlay'\nmode = '12 16 18 22 64 18 19 20 24 -hsync -vsync'\ncolumns = 1\nrows = 1\nsource = 'pattern:grey'\n[[at]]\ntext = { say = 'H' }";
    let trace = Trace::of(scene);
    let line = trace.pulses("de_in", 1).into_iter().rev().nth(13).unwrap().start;
    video(&trace, line - 2, 36, "de_in r_in de r", &[latency(&trace, ["de_in", "de"], line)])
}

/// The start of a line of black, whose words take turns to keep the lane in balance.
fn dvi() -> Figure {
    let mut chip = Script::new("dvi", "", "de_in = 0, hsync_in = 0, vsync_in = 0, b_in = 0");
    chip.wait(12).hold("de_in = 1", 5).hold("de_in = 0", 2).hold("hsync_in = 1", 20);
    let trace = chip.run();
    video(&trace, 11, 17, "de_in hsync_in b_in tmds_b", &[latency(&trace, ["de_in", "tmds_b"], 10)])
}

pub fn timings() -> Vec<Figure> {
    let pairs = [
        preamp("tda9203a", "DC 01 B4", "DC 01 40", ["fblk", "blk"]),
        preamp("tda4886a", "88 00 09 10 26 0F 3F 3F 3F", "88 02 10", ["fbl", "hfb"]),
        osd(),
        lcd(),
        dacs(),
        designs(),
    ];
    pairs.into_iter().flatten().chain([i2c_target(), overlay(), dvi()]).collect()
}
