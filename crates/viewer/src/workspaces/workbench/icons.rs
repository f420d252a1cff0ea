//! The workbench's icons. An operator's shows what it makes in the accent colour, and its inverse crosses that out.

use diedro_kernel::EulerKind;

use crate::look::icons::{Icon, Pen, ellipse, rectangle};

pub(super) const WORKBENCH: Icon = |pen| {
    let corners = [(4., 19.), (20., 19.), (12., 4.5)];
    pen.outline(&corners);
    corners.into_iter().for_each(|corner| pen.accented().dot(corner, 2.8));
};
pub(super) const PLAY: Icon = |pen| {
    pen.tint(&[(7., 4.), (20., 12.), (7., 20.)]);
    pen.outline(&[(7., 4.), (20., 12.), (7., 20.)]);
};
pub(super) const PAUSE: Icon = |pen| [6., 14.].into_iter().for_each(|x| pen.outline(&rectangle(x, 5., x + 4., 19.)));
pub(super) const PREVIOUS: Icon = |pen| pen.line(&[(15., 5.), (8., 12.), (15., 19.)]);
pub(super) const NEXT: Icon = |pen| pen.line(&[(9., 5.), (16., 12.), (9., 19.)]);
pub(super) const FIRST: Icon = |pen| {
    pen.line(&[(18., 5.), (11., 12.), (18., 19.)]);
    pen.line(&[(6., 5.), (6., 19.)]);
};
pub(super) const LAST: Icon = |pen| {
    pen.line(&[(6., 5.), (13., 12.), (6., 19.)]);
    pen.line(&[(18., 5.), (18., 19.)]);
};
pub(super) const IDS: Icon = |pen| {
    for offset in [0., 7.] {
        pen.line(&[(10. + offset, 4.), (7. + offset, 20.)]);
        pen.line(&[(4., 8.5 + offset), (20., 8.5 + offset)]);
    }
};
pub(super) const NORMALS: Icon = |pen| {
    pen.outline(&FLOOR);
    pen.accented().arrow(&[(12., 17.), (12., 3.)]);
};
pub(super) const SWEEP: Icon = |pen| {
    let raised = FLOOR.map(|(x, y)| (x, y - 10.));
    pen.outline(&FLOOR);
    pen.tint(&raised);
    pen.accented().outline(&raised);
    [0, 2, 3].into_iter().for_each(|k| pen.accented().line(&[FLOOR[k], raised[k]]));
};
pub(super) const POINT: Icon = |pen| {
    pen.outline(&ellipse((12., 12.), (5.5, 5.5)));
    pen.accented().line(&[(12., 2.), (12., 22.)]);
    pen.accented().line(&[(2., 12.), (22., 12.)]);
};

const FLOOR: [(f32, f32); 4] = [(2., 17.), (12., 13.), (22., 17.), (12., 21.)];
const FRAME: [(f32, f32); 4] = [(3., 4.), (19., 4.), (19., 20.), (3., 20.)];

const MVFS: Icon = |pen| {
    pen.faint().outline(&ellipse((11., 12.), (8.5, 8.5)));
    pen.accented().dot((11., 12.), 2.8);
};
const MEV: Icon = |pen| {
    pen.accented().line(&[(5., 6.), (13., 19.)]);
    pen.dot((5., 6.), 2.4);
    pen.accented().dot((13., 19.), 2.8);
};
const MEF: Icon = |pen| {
    pen.tint(&[(3., 4.), (19., 20.), (3., 20.)]);
    pen.line(&[(3., 4.), (3., 20.), (19., 20.)]);
    pen.accented().line(&[(3., 4.), (19., 20.)]);
    [(3., 4.), (19., 20.)].into_iter().for_each(|corner| pen.dot(corner, 2.2));
};
const MEKR: Icon = |pen| {
    ring(pen);
    pen.accented().line(&[(3., 20.), (8., 15.)]);
    [(3., 20.), (8., 15.)].into_iter().for_each(|end| pen.accented().dot(end, 1.8));
};
const KEMR: Icon = |pen| {
    pen.outline(&FRAME);
    pen.accented().outline(&rectangle(8., 9., 14., 15.));
};
const KFMRH: Icon = |pen| {
    pen.outline(&rectangle(2., 6., 8., 20.));
    pen.outline(&rectangle(16., 6., 22., 20.));
    pen.accented().arrow(&[(12., 3.), (12., 22.)]);
};
const MFKRH: Icon = |pen| {
    pen.line(&[(8., 20.), (8., 6.), (2., 6.), (2., 20.), (22., 20.), (22., 6.), (16., 6.), (16., 20.)]);
    pen.tint(&rectangle(8., 16., 16., 21.));
    pen.accented().outline(&rectangle(8., 16., 16., 20.));
};
const KSFMR: Icon = |pen| {
    pen.outline(&[(2., 21.), (2., 13.), (8., 13.), (8., 5.), (16., 5.), (16., 13.), (22., 13.), (22., 21.)]);
    [(8., 13.), (16., 13.)].into_iter().for_each(|corner| pen.accented().dot(corner, 2.2));
};
const MSFKR: Icon = |pen| {
    pen.outline(&rectangle(2., 14., 22., 21.));
    pen.tint(&rectangle(8., 2., 16., 10.));
    pen.accented().outline(&rectangle(8., 2., 16., 10.));
};

fn ring(pen: &Pen<'_>) {
    pen.outline(&FRAME);
    pen.outline(&rectangle(8., 9., 14., 15.));
}

fn killed(pen: &Pen<'_>, made: Icon) {
    made(pen);
    pen.line(&[(17., 1.), (23., 7.)]);
    pen.line(&[(23., 1.), (17., 7.)]);
}

pub(super) fn of_operator(kind: EulerKind) -> Icon {
    match kind {
        EulerKind::Mvfs => MVFS,
        EulerKind::Kvfs => |pen| killed(pen, MVFS),
        EulerKind::Mev => MEV,
        EulerKind::Kev => |pen| killed(pen, MEV),
        EulerKind::Mef => MEF,
        EulerKind::Kef => |pen| killed(pen, MEF),
        EulerKind::Kemr => KEMR,
        EulerKind::Mekr => MEKR,
        EulerKind::Kfmrh => KFMRH,
        EulerKind::Mfkrh => MFKRH,
        EulerKind::Ksfmr => KSFMR,
        EulerKind::Msfkr => MSFKR,
    }
}
