//! Which variable to decide next: the one that took part in the most recent conflicts (VSIDS).

/// How much of its weight a conflict keeps when the next one comes.
const DECAY: f64 = 0.95;
const ABSENT: u32 = u32::MAX;

/// A binary heap of variables by activity. It has at least every variable without a value.
pub struct Order {
    activity: Vec<f64>,
    heap: Vec<u32>,
    /// By variable: its index in `heap`, or `ABSENT`.
    position: Vec<u32>,
    /// What the present conflict adds. It grows, in place of all activities shrinking.
    weight: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { activity: Vec::new(), heap: Vec::new(), position: Vec::new(), weight: 1.0 }
    }
}

impl Order {
    pub fn new_var(&mut self) {
        self.activity.push(0.0);
        self.position.push(ABSENT);
        self.insert(self.activity.len() - 1);
    }

    pub fn insert(&mut self, var: usize) {
        if self.position[var] == ABSENT {
            self.heap.push(var as u32);
            self.rise(self.heap.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()? as usize;
        self.heap.swap_remove(0);
        self.position[top] = ABSENT;
        if !self.heap.is_empty() {
            self.sink(0);
        }
        Some(top)
    }

    pub fn bump(&mut self, var: usize) {
        self.activity[var] += self.weight;
        if self.position[var] != ABSENT {
            self.rise(self.position[var] as usize);
        }
    }

    pub fn end_conflict(&mut self) {
        self.weight /= DECAY;
        if self.weight > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity /= self.weight);
            self.weight = 1.0;
        }
    }

    fn rise(&mut self, mut at: usize) {
        let var = self.heap[at];
        while at > 0 && self.precedes(var, self.heap[(at - 1) / 2]) {
            self.place(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    fn sink(&mut self, mut at: usize) {
        let var = self.heap[at];
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right = self.heap.get(2 * at + 2).filter(|&&right| self.precedes(right, left));
            let child = 2 * at + 1 + usize::from(right.is_some());
            if !self.precedes(self.heap[child], var) {
                break;
            }
            self.place(self.heap[child], at);
            at = child;
        }
        self.place(var, at);
    }

    fn precedes(&self, a: u32, b: u32) -> bool {
        self.activity[a as usize] > self.activity[b as usize]
    }

    fn place(&mut self, var: u32, at: usize) {
        self.heap[at] = var;
        self.position[var as usize] = at as u32;
    }
}
