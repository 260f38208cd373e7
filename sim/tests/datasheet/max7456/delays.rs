//! The delays between the video and the sync pins, at the usual clock.

use super::*;

/// The nanoseconds by which the sync pins follow sync on `video_out`: for the fall and rise of
/// `hsync_n`, and then of `vsync_n`. The tape has two ordinary lines, and then a vertical sync.
fn delays(chip: &Chip, tape: &[Pins]) -> [f64; 4] {
    let video = pulses(tape, Pins::is_sync);
    let starts = Vec::from_iter(video.iter().map(|pulse| pulse.start));
    let ends = Vec::from_iter(video.iter().map(|pulse| pulse.end));
    let line = pulses(tape, |pins| !pins.hsync_n).remove(1);
    let field = pulses(tape, |pins| !pins.vsync_n).remove(0);
    // Vertical sync ends where the first equalising pulse after it starts.
    let edges =
        [(line.start, &starts), (line.end, &ends), (field.start, &starts), (field.end, &starts)];
    edges.map(|(edge, others)| {
        let nearest = *others.iter().min_by_key(|other| other.abs_diff(edge)).unwrap();
        1000.0 * (chip.us(edge) - chip.us(nearest))
    })
}

/// Their means, over the four phases that the input can have against a period of 27 MHz.
fn external_delays(standard: Standard) -> [f64; 4] {
    let mut locked = Chip::usual();
    locked.write(VM0, EXTERNAL | standard.vm0);
    locked.connect(standard);
    locked.wait_lines(LEAD - 6);
    let each = [0, 1, 2, 3].map(|slip| {
        let mut chip = locked.clone();
        chip.camera.clock += slip;
        let tape = chip.watch(10);
        delays(&chip, &tape)
    });
    std::array::from_fn(|edge| each.iter().map(|delays| delays[edge]).sum::<f64>() / 4.0)
}

/// The nanoseconds by which the pins lead.
fn internal_leads(standard: Standard) -> [f64; 4] {
    let mut chip = Chip::usual();
    chip.write(VM0, INTERNAL | standard.vm0);
    chip.connect(standard).flat = Some(SYNC_TIP);
    chip.until(|pins| pins.vsync_n);
    chip.wait_lines(10);
    let tape = chip.watch(30);
    delays(&chip, &tape).map(|delay| -delay)
}

#[test]
fn in_external_ntsc_the_sync_pins_follow_the_video() {
    let keys = ["L556-562", "L563-569", "L474-478,L481", "L532-536,L539"];
    for (key, ns) in keys.into_iter().zip(external_delays(NTSC)) {
        MAX7456.check(key, ns, "NTSC");
    }
}

#[test]
fn in_external_pal_the_sync_pins_follow_the_video() {
    let delays = external_delays(PAL);
    for (key, ns) in ["L556-562", "L563-569", "L479-480"].into_iter().zip(delays) {
        MAX7456.check(key, ns, "PAL");
    }
    assert_near(delays[3], delays[2], 1.0, "the rise of vsync_n, against its fall");
}

#[test]
fn in_internal_sync_the_pins_lead_the_video() {
    for (standard, keys) in [
        (NTSC, ["L570-576", "L577-583", "L540-544,L547", "L548-552,L555"]),
        (PAL, ["L570-576", "L577-583", "L545-546", "L553-554"]),
    ] {
        for (key, ns) in keys.into_iter().zip(internal_leads(standard)) {
            MAX7456.check(key, ns, standard.name);
        }
    }
}

#[test]
fn video_passes_sample_for_sample_in_30_ns() {
    let mut chip = Chip::usual();
    chip.connect(NTSC).is_noisy = true;
    chip.wait_lines(LEAD - 7);
    let tape = chip.watch(4);
    assert!(passes_video(&tape) && !tape.iter().any(Pins::is_keyed));
    // A sample stands for the clock before the edge that takes it.
    MAX7456.check("L363-365", 1000.0 * chip.us(DELAY + 1), "video_out");
    let swing = tape.iter().map(|pins| pins.video_out - SYNC_TIP).max().unwrap();
    MAX7456.check("L350-354,L1674-1675", 2.0 * STEP_MV * f64::from(swing) / 1000.0, "video_out");
}

#[test]
fn dots_keep_within_a_period_of_27_mhz_of_a_drifting_sync() {
    let mut chip = Chip::usual().showing(EXTERNAL, &[[WHITE, 0]]);
    chip.lock_to(NTSC);
    chip.until(|pins| pins.white);
    let places = [(); 8].map(|()| {
        chip.camera.clock += 1;
        let sync = chip.until(Pins::is_sync);
        chip.until(|pins| pins.white) - sync
    });
    let spread = places.iter().max().unwrap() - places.iter().min().unwrap();
    assert!(spread < chip.tick(), "{places:?}");
}
