//! Lokman and Köksalan's decomposition of what some points do not dominate into boxes, as DSA uses it.
//!
//! Reference: B. Lokman and M. Köksalan, "Finding all nondominated points of multi-objective integer programs", Journal of
//! Global Optimization 57(2), 347–365, 2013.

use crate::bounds::discrete::FREE;

/// The bounds of boxes whose union is all that beats every point in at least one of `objectives`. A value is inside a box if
/// it is below the bound. Boxes inside one that `is_empty` are left out.
///
/// Each objective but the last takes no bound, or the value of a point that is still inside. The last shuts out the rest.
pub(super) fn decompose(
    points: &[&[i64]],
    objectives: &[usize],
    count: usize,
    is_empty: &impl Fn(&[i64]) -> bool,
) -> Vec<Box<[i64]>> {
    let mut boxes = Vec::new();
    extend(&mut vec![FREE; count], points, objectives, is_empty, &mut boxes);
    boxes
}

fn extend(
    bounds: &mut [i64],
    inside: &[&[i64]],
    objectives: &[usize],
    is_empty: &impl Fn(&[i64]) -> bool,
    boxes: &mut Vec<Box<[i64]>>,
) {
    let Some((&objective, later)) = objectives.split_first() else { return boxes.push(bounds.into()) };
    let mut values: Vec<i64> = inside.iter().map(|point| point[objective]).chain([FREE]).collect();
    values.sort_unstable();
    values.dedup();
    values.truncate(if later.is_empty() { 1 } else { usize::MAX });
    for value in values.into_iter().rev() {
        bounds[objective] = value;
        if is_empty(bounds) {
            break;
        }
        let still_inside: Vec<&[i64]> = inside.iter().copied().filter(|point| point[objective] < value).collect();
        extend(bounds, &still_inside, later, is_empty, boxes);
    }
    bounds[objective] = FREE;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In the paper's terms: maximised, with bounds that a value must reach, and 0 for none.
    fn as_published(points: [[i64; 3]; 4], objectives: &[usize], mut expected: Vec<[i64; 3]>) {
        let points = points.map(|point| point.map(|value| -value));
        let boxes = decompose(&points.each_ref().map(|point| &point[..]), objectives, 3, &|_| false);
        let published = |bounds: &[i64]| std::array::from_fn(|k| if bounds[k] == FREE { 0 } else { 1 - bounds[k] });
        let mut boxes: Vec<[i64; 3]> = boxes.iter().map(|bounds| published(bounds)).collect();
        boxes.sort_unstable();
        expected.sort_unstable();
        assert_eq!(boxes, expected);
    }

    #[test]
    fn table_2_of_the_dsa_paper() {
        let points = [[1942, 1791, 1471], [1891, 1824, 1466], [1875, 1831, 1549], [1847, 1847, 1412]];
        let expected = vec![
            [0, 0, 1550],
            [0, 1792, 1550],
            [0, 1825, 1550],
            [0, 1832, 1413],
            [0, 1848, 0],
            [1943, 0, 0],
            [1892, 0, 1472],
            [1892, 1792, 0],
            [1876, 0, 1472],
            [1876, 1792, 1467],
            [1876, 1825, 0],
            [1848, 0, 1550],
            [1848, 1792, 1550],
            [1848, 1825, 1550],
            [1848, 1832, 0],
        ];
        as_published(points, &[0, 1, 2], expected);
    }

    #[test]
    fn table_4_of_the_dsa_paper() {
        let points = [[1580, 1899, 1435], [1641, 1899, 1392], [1675, 1891, 1375], [1757, 1876, 1440]];
        as_published(
            points,
            &[0, 2],
            vec![[0, 0, 1441], [1581, 0, 1441], [1642, 0, 1441], [1676, 0, 1441], [1758, 0, 0]],
        );
    }
}
